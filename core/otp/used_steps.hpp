#pragma once

#include <algorithm>
#include <vector>

#include "core/base/time.hpp"

namespace aza::otp {

constexpr std::size_t used_steps_kept = 32;

/// What became of a code. Each time step of an authenticator passes once.
enum class Verdict { wrong, already_used, passed };

/// Marks the steps that a code matched, unless one of them is marked already. They are kept in the order of
/// use and not by date, so that a clock that was wrong once harms nothing.
inline Verdict spend_steps(std::vector<Time>& used, const std::vector<Time>& matched) {
    if (matched.empty()) {
        return Verdict::wrong;
    }
    if (std::find_first_of(matched.begin(), matched.end(), used.begin(), used.end()) != matched.end()) {
        return Verdict::already_used;
    }
    used.insert(used.end(), matched.begin(), matched.end());
    if (used.size() > used_steps_kept) {
        used.erase(used.begin(), used.end() - used_steps_kept);
    }
    return Verdict::passed;
}

}  // namespace aza::otp
