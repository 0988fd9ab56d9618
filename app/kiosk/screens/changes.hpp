// How the screens name the sensitive changes.
#pragma once

#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

struct ChangeLook {
    Change change;
    const char* id;
    Text label;
    Icon icon;
};

/// In the order of the profile's buttons.
constexpr std::array<ChangeLook, 8> change_looks{{
    {Change::password, "change_password", Text::change_password, Icon::key},
    {Change::enable_2fa, "enable_2fa", Text::enable_2fa, Icon::shield},
    {Change::new_phone, "new_phone", Text::new_phone, Icon::phone},
    {Change::new_backup_codes, "new_backup_codes", Text::new_backup_codes, Icon::list},
    {Change::pin, "set_pin", Text::set_pin, Icon::digits},
    {Change::badge, "link_badge", Text::link_badge, Icon::badge},
    {Change::remove_badge, "remove_badge", Text::remove_badge, Icon::cross},
    {Change::disable_2fa, "disable_2fa", Text::disable_2fa, Icon::warning},
}};

/// Those that begin in the list of authenticators.
constexpr std::array<ChangeLook, 3> authenticator_looks{{
    {Change::add_phone, "add_phone", Text::add_phone, Icon::phone},
    {Change::add_token, "add_token", Text::add_token, Icon::token},
    {Change::remove_authenticator, "remove", Text::remove, Icon::cross},
}};

inline const ChangeLook& look_of(Change change) {
    const auto fits = [&](const auto& look) { return look.change == change; };
    const auto* found = std::find_if(change_looks.begin(), change_looks.end(), fits);
    return found != change_looks.end()
               ? *found
               : *std::find_if(authenticator_looks.begin(), authenticator_looks.end(), fits);
}

inline std::string name_of(const Frame& frame, const AuthenticatorInfo& authenticator) {
    return frame.say(authenticator.is_token() ? Text::token_named : Text::phone_named, {authenticator.name});
}

}  // namespace aza::kiosk
