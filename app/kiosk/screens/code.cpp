#include "app/kiosk/screens/code_entry.hpp"

namespace aza::kiosk {
namespace {

constexpr std::size_t long_token_length = 8;

/// What the person's authenticators with codes of one length are.
struct CodeSources {
    bool phone = false;
    bool token = false;
    std::optional<Time> last_used;

    [[nodiscard]] bool any() const { return phone || token; }
};

CodeSources sources_of(const state::Code& screen, std::size_t length) {
    CodeSources sources;
    for (const AuthenticatorInfo& each : screen.authenticators) {
        if (each.digits == length) {
            (each.is_token() ? sources.token : sources.phone) = true;
            sources.last_used = std::max(sources.last_used, each.last_used);
        }
    }
    return sources;
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::Code& screen) {
    const CodeSources six = sources_of(screen, totp_length);
    const CodeSources eight = sources_of(screen, long_token_length);
    bool& backup_chosen = frame.interaction.option("backup");
    bool& length_switched = frame.interaction.option("other_length");
    // A keyboard needs no switch: what cannot be a TOTP code is shown as a backup code.
    const std::string_view typed = frame.interaction.entry("code").text();
    const bool backup = backup_chosen || typed.size() > (eight.any() ? long_token_length : totp_length) ||
                        typed.find_first_not_of("0123456789") != std::string_view::npos;
    // A tie goes to eight, since waiting for more digits costs no attempt.
    const bool usually_long = eight.any() && (!six.any() || eight.last_used >= six.last_used);
    const bool long_code = usually_long != length_switched || (eight.any() && typed.size() > totp_length);
    const CodeSources& shown = long_code ? eight : six;
    const std::size_t length = backup ? backup_code_length : long_code ? long_token_length : totp_length;

    const auto [heading, instruction] = backup ? std::pair{Text::backup_code_title, Text::backup_code_text}
                                        : !shown.token ? std::pair{Text::code_title, Text::code_text}
                                        : shown.phone
                                            ? std::pair{Text::either_code_title, Text::either_code_text}
                                            : std::pair{Text::token_code_title, Text::token_code_text};
    auto [lead, body] = pad_page(frame, model);
    const Box buttons = button_row(frame, lead);
    const bool both_lengths = six.any() && eight.any();
    const Box timer = lead.cut_bottom(both_lengths ? Metrics::target : 44, frame.metrics.gap);
    person_heading(frame, lead, screen.person, frame.say(heading));
    const Box boxes = instruct(frame, lead, frame.say(instruction, {std::to_string(length)}));
    Entry& code = code_boxes(frame, boxes, "code", length, false);
    const auto start_again = [&] {
        code.set({});
        frame.interaction.set_focus("code");
    };
    (backup ? hex_pad : digit_pad)(frame, body);
    if (!backup && both_lengths) {
        // The pad submits at the last box, so it has to know how many digits are coming.
        const std::string other = std::to_string(long_code ? totp_length : long_token_length);
        if (button(frame, timer, {"other_length", frame.say(Text::use_other_length, {other})})) {
            length_switched = long_code == usually_long;
            start_again();
        }
    } else if (!backup && !shown.token) {
        // A token steps by its own clock.
        step_timer(frame, timer);
    }

    const float gap = frame.metrics.gap;
    const Text way_back = shown.token && !shown.phone ? Text::use_token : Text::use_app_code;
    if (button(frame, buttons.column(1, 3, gap, 2),
               {"backup_code", frame.say(backup ? way_back : Text::use_backup_code)})) {
        backup_chosen = !backup;
        start_again();
    }
    if (cancel_button(frame, buttons.column(0, 3, gap))) {
        return event::Cancel{};
    }
    return code_submitted(frame, code, length) ? Drawn{event::Code{code.take().text}} : Drawn{};
}

}  // namespace aza::kiosk
