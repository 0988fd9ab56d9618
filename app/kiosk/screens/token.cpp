#include <utility>

#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Token& screen) {
    Interaction& interaction = frame.interaction;
    if (interaction.fresh()) {
        // The layer with the digits.
        interaction.option("key.symbols") = true;
    }
    const bool serial_refused = model.notice && (model.notice->text == Text::token_unknown ||
                                                 model.notice->text == Text::token_taken);
    if (serial_refused && std::exchange(interaction.option("submitted"), false)) {
        interaction.set_focus("serial");
    }
    auto [lead, body] = typing_page(frame, model, 0.56F);
    title(frame, lead, frame.say(Text::token_title));
    paragraph(frame, lead, frame.say(Text::token_text));

    const Entry& serial = text_field(frame, field_row(frame, body), "serial", Text::token_serial);
    Entry& code = text_field(frame, field_row(frame, body), "code", Text::token_code_title);
    const float gap = frame.metrics.gap;
    const Box row = button_row(frame, body);
    const bool with_phone = !screen.enrollment.token_only;
    const bool confirmed =
        main_button(frame, with_phone ? row.column(2, 3, gap) : row.column(1, 3, gap, 2), Text::next);
    if (with_phone && button(frame, row.column(1, 3, gap), {"use_phone", frame.say(Text::use_phone)})) {
        return event::SwitchAuthenticator{};
    }
    if (cancel_button(frame, row.column(0, 3, gap))) {
        return event::Cancel{};
    }
    if (!submitted(frame, confirmed, {"serial", "code"})) {
        return {};
    }
    // The serial stays, since a drifted token needs a second code.
    interaction.option("submitted") = true;
    interaction.set_focus("code");
    return event::ClaimToken{serial.copy().text, code.take().text};
}

}  // namespace aza::kiosk
