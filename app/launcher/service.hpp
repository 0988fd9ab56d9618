// The launcher's own process. It may be root, so it takes nothing from the window but who signed in, when,
// and in which X window their display is to appear.
#pragma once

#include "app/launcher/workspace.hpp"

namespace aza::launcher {

/// Follows the window's orders until the window is gone, then ends every application.
void serve(const Workspace& workspace, Descriptor channel, pid_t window);

}  // namespace aza::launcher
