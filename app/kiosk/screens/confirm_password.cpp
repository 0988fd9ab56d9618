#include "app/kiosk/screens/changes.hpp"

namespace aza::kiosk {
namespace {

Text explanation_of(Change change, const Profile& profile) {
    const std::vector<AuthenticatorInfo>& held = profile.authenticators;
    const bool several_phones = held.size() > 1 && !held[1].is_token();
    switch (change) {
        case Change::enable_2fa: return Text::confirm_enable_2fa;
        case Change::disable_2fa: return Text::confirm_disable_2fa;
        case Change::new_phone:
            return several_phones ? Text::confirm_replace_phones : Text::confirm_new_phone;
        case Change::remove_authenticator:
            return held.size() > 1 ? Text::confirm_remove : Text::confirm_disable_2fa;
        case Change::new_backup_codes: return Text::confirm_new_backup_codes;
        case Change::administration: return Text::confirm_administration;
        default: return Text::confirm_text;
    }
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::ConfirmPassword& screen) {
    auto [lead, body] = typing_page(frame, model);
    title(frame, lead,
          frame.say(screen.change == Change::administration ? Text::administration
                                                            : look_of(screen.change).label));
    paragraph(
        frame, lead,
        frame.say(explanation_of(screen.change, model.session->profile), {name_of(frame, screen.unwanted)}));

    const Box field =
        body.cut_top(body.height - Metrics::target).centred(body.width, frame.metrics.field_height);
    Entry& password = password_field(frame, field, "password", Text::current_password);
    const Choice choice = cancel_or(frame, body, Text::next);
    if (choice.cancelled) {
        return event::Cancel{};
    }
    if (!submitted(frame, choice.confirmed, {"password"})) {
        return {};
    }
    return event::ConfirmPassword{screen.change, password.take().text, screen.unwanted};
}

}  // namespace aza::kiosk
