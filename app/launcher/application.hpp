// Guarantee: the application learns nothing of the kiosk's X server, and gets no database login.
#pragma once

#include "app/launcher/compositor.hpp"
#include "app/launcher/workspace.hpp"

namespace aza::launcher {

/// Starts `app_command` in new folders, and on a display with its session bus and sound server. Throws with
/// the cause.
pid_t start_application(const Workspace& workspace, SessionId session, Place place, const HandOver& hand_over,
                        const Compositor* compositor);

}  // namespace aza::launcher
