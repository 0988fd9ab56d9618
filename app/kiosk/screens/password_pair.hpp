#pragma once

#include "app/kiosk/ui/frame.hpp"

namespace aza::kiosk {

/// Empties the fields "password" and "repeat". Returns the password if they agreed.
inline std::optional<Secret> take_agreed_password(Frame& frame) {
    Secret password = frame.interaction.entry("password").take().text;
    const Secret repeated = frame.interaction.entry("repeat").take().text;
    frame.interaction.set_focus("password");
    if (!password.equals(repeated.view())) {
        return std::nullopt;
    }
    return password;
}

}  // namespace aza::kiosk
