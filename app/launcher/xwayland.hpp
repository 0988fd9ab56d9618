#pragma once

#include <string>

#include "app/launcher/compositor.hpp"

namespace aza::launcher {

/// Lets this user connect to the compositor's Xwayland, which by itself admits only its own, or throws. The
/// result gives one byte when a window appears there that no window manager is told of.
Descriptor open_xwayland_to(const Compositor& compositor, uid_t user);

}  // namespace aza::launcher
