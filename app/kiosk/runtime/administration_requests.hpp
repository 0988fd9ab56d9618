// Carries the administration's requests to core, on the worker's thread. Both throw what core throws.
#pragma once

#include "app/kiosk/model/administration/requests.hpp"

namespace aza::kiosk::admin {

Done carry_out(Administration& administration, const Command& command);
Loaded carry_out(Administration& administration, const Load& load, const Settings& settings);

}  // namespace aza::kiosk::admin
