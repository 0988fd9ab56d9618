#pragma once

#include "core/base/time.hpp"

namespace aza {

/// False for the dates that a flat battery leaves behind, which lie before this program was written.
constexpr bool clock_is_plausible(Time now) {
    return now >= std::chrono::sys_days{std::chrono::year{2025} / 1 / 1};
}

/// True when `now` is less than `span` after `start`. A clock set back by more than a minute ends the span.
constexpr bool within(Time start, Seconds span, Time now) {
    return now >= start - std::chrono::minutes{1} && now < start + span;
}

}  // namespace aza
