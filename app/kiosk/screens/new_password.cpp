#include "app/kiosk/screens/page.hpp"
#include "app/kiosk/screens/password_pair.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::NewPassword& screen) {
    auto [lead, body] = typing_page(frame, model);
    person_heading(frame, lead, screen.person, frame.say(Text::user_name_is, {screen.person.id}));
    paragraph(frame, lead, frame.say(Text::new_password_text));

    password_field(frame, field_row(frame, body), "password", Text::new_password);
    password_field(frame, field_row(frame, body), "repeat", Text::repeat_password);
    const Choice choice = cancel_or(frame, body, Text::next);
    if (choice.cancelled) {
        return event::Cancel{};
    }
    if (!submitted(frame, choice.confirmed, {"password", "repeat"})) {
        return {};
    }
    auto password = take_agreed_password(frame);
    return password ? Drawn{event::NewPassword{std::move(*password)}}
                    : Drawn{event::FormError{Text::passwords_differ}};
}

}  // namespace aza::kiosk
