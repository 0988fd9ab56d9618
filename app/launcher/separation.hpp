// Guarantee: root acts only on settings that nobody but root can have written.
#pragma once

#include <optional>
#include <vector>

#include "app/launcher/user.hpp"
#include "core/config/settings.hpp"

namespace aza::launcher {

struct Separation {
    User kiosk;
    /// One for each of `open_sessions`.
    std::vector<User> applications;
};

/// Whom the compositors run as: they hold the cookie of the kiosk's X server, and sway refuses to be root.
/// Nothing when this process is not root, and so has no choice.
std::optional<User> find_display_user(const Settings& settings);

/// Nothing if neither user is set. Throws StartProblem, with the remedy, if they would not be kept apart.
std::optional<Separation> check_separation(const Settings& settings);

}  // namespace aza::launcher
