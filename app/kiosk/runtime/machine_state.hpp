// What the kernel tells of the machine.
#pragma once

#include <string>

#include "core/base/time.hpp"

namespace aza::kiosk {

/// All the time that the machine has been suspended, during which the steady clock stands still.
Seconds time_asleep();
/// Differs after each start of the machine. Empty where it cannot be read.
std::string boot_id();
/// Less memory is left than one more browser takes, on the machine or under the service's limit.
bool memory_is_short();

}  // namespace aza::kiosk
