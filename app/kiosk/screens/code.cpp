#include "app/kiosk/screens/code_entry.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Code& screen) {
    bool& backup_chosen = frame.interaction.option("backup");
    // A keyboard needs no switch: what cannot be a TOTP code is shown as a backup code.
    const std::string_view typed = frame.interaction.entry("code").text();
    const bool backup = backup_chosen || typed.size() > totp_length ||
                        typed.find_first_not_of("0123456789") != std::string_view::npos;
    const std::size_t length = backup ? backup_code_length : totp_length;

    auto [lead, body] = pad_page(frame, model);
    const Box buttons = button_row(frame, lead);
    const Box timer = lead.cut_bottom(44, frame.metrics.gap);
    person_heading(frame, lead, screen.person,
                   frame.say(backup ? Text::backup_code_title : Text::code_title));
    const Box boxes = instruct(frame, lead, frame.say(backup ? Text::backup_code_text : Text::code_text));
    Entry& code = code_boxes(frame, boxes, "code", length, false);
    if (backup) {
        hex_pad(frame, body);
    } else {
        step_timer(frame, timer);
        digit_pad(frame, body);
    }

    const float gap = frame.metrics.gap;
    if (button(frame, buttons.column(1, 3, gap, 2),
               {"backup_code", frame.say(backup ? Text::use_app_code : Text::use_backup_code)})) {
        backup_chosen = !backup;
        code.set({});
        frame.interaction.set_focus("code");
    }
    if (cancel_button(frame, buttons.column(0, 3, gap))) {
        return event::Cancel{};
    }
    return code_submitted(frame, code, length) ? Drawn{event::Code{code.take().text}} : Drawn{};
}

}  // namespace aza::kiosk
