#include "app/kiosk/screens/page.hpp"
#include "app/kiosk/screens/password_pair.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::FirstAccount& /*screen*/) {
    auto [lead, body] = typing_page(frame, model, 0.63F);
    title(frame, lead, frame.say(Text::first_account_title));
    paragraph(frame, lead, frame.say(Text::first_account_text));

    const float gap = frame.metrics.gap;
    const Box names = field_row(frame, body);
    const Box passwords = field_row(frame, body);
    const Entry& id = text_field(frame, names.column(0, 2, gap), "name", Text::user_name);
    const Entry& name = text_field(frame, names.column(1, 2, gap), "full_name", Text::full_name);
    password_field(frame, passwords.column(0, 2, gap), "password", Text::password);
    password_field(frame, passwords.column(1, 2, gap), "repeat", Text::repeat_password);

    const bool create = main_button(frame, body, Text::create_account);
    if (!submitted(frame, create, {"name", "full_name", "password", "repeat"})) {
        return {};
    }
    auto password = take_agreed_password(frame);
    if (!password) {
        return event::FormError{Text::passwords_differ};
    }
    return event::FirstAccount{{std::string(id.text()), std::string(name.text())}, std::move(*password)};
}

}  // namespace aza::kiosk
