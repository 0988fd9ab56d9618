// Guarantee: root acts only on settings that nobody but root can have written.
#pragma once

#include <optional>

#include "app/launcher/user.hpp"
#include "core/config/settings.hpp"

namespace aza::launcher {

struct Separation {
    User kiosk;
    User application;
};

/// Nothing if neither user is set. Throws BadInput, with the remedy, if the set-up would not keep them apart.
std::optional<Separation> check_separation(const Settings& settings);

}  // namespace aza::launcher
