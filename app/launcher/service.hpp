// The launcher's own process. It may be root, so it takes nothing from the window but who signed in, and
// when.
#pragma once

#include "app/launcher/application.hpp"

namespace aza::launcher {

/// Follows the window's orders until the window is gone, then ends the application.
void serve(const Application& application, Descriptor channel, pid_t window);

}  // namespace aza::launcher
