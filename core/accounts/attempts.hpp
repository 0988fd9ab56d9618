#pragma once

#include <algorithm>
#include <vector>

#include "core/base/time.hpp"

namespace aza {

/// The limit of 5 failures in 5 minutes. An attempt counts as a failure until a success clears the list.
struct Attempts {
    static constexpr std::size_t allowed = 5;
    static constexpr Seconds window{300};

    std::vector<Time> times;

    /// Times in the future become now, so that a clock set back limits for one more window at most.
    void expire(Time now) {
        for (Time& time : times) {
            time = std::min(time, now);
        }
        std::erase_if(times, [now](Time time) { return time + window <= now; });
        std::sort(times.begin(), times.end());
    }

    /// False, and nothing is charged, while the limit holds.
    [[nodiscard]] bool charge(Time now) {
        expire(now);
        if (times.size() >= allowed) {
            return false;
        }
        times.push_back(now);
        return true;
    }

    /// How long the next attempt will be refused.
    [[nodiscard]] Seconds wait(Time now) const {
        if (times.size() < allowed) {
            return Seconds{0};
        }
        return std::clamp(times[times.size() - allowed] + window - now, Seconds{0}, window);
    }
};

}  // namespace aza
