#pragma once

#include "core/base/time.hpp"

namespace aza {

/// False for the dates that a flat battery leaves behind, which lie before this program was written.
constexpr bool clock_is_plausible(Time now) {
    return now >= std::chrono::sys_days{std::chrono::year{2025} / 1 / 1};
}

}  // namespace aza
