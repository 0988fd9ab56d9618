// The keeper stands between the launcher and one application. Whichever of the two guards is killed, the
// other ends the application.
#pragma once

#include "app/launcher/application.hpp"

namespace aza::launcher {

/// Starts the application, and ends all of it once it exits, `leash` closes or the heartbeats on it stay
/// away. If it cannot start, the cause goes to `leash`.
void keep(const Application& application, Secret packed_hand_over, const Descriptor& leash);

}  // namespace aza::launcher
