// A keeper stands between the launcher and one display with its application. Whichever of the two is killed,
// the other ends the application.
#pragma once

#include "app/launcher/workspace.hpp"

namespace aza::launcher {

/// Starts a display inside `parent_window`, unless that is 0, and the application when `channel` says so.
/// Ends all of it once either exits, or `channel` says so or closes. An end that was not ordered is reported
/// there.
void keep(const Workspace& workspace, SessionId session, unsigned long parent_window,
          const Descriptor& channel);

}  // namespace aza::launcher
