// When a PIN will do: within the hours after a sign-in with both factors, and while tries are left.
#pragma once

#include <algorithm>

#include "core/accounts/account.hpp"
#include "core/config/settings.hpp"
#include "core/signin/clock_check.hpp"

namespace aza::signin {

constexpr int wrong_pins_in_a_row = 3;
constexpr int wrong_pins_in_all = 10;
/// Six digits that may have been a badge. After these, such lines are not checked any more.
constexpr int wrong_pins_from_reader = 3;

inline bool quick_return_offered(const Policy& policy) {
    return policy.two_factor_enabled && policy.quick_return.count() > 0;
}

inline int pin_tries_left(const QuickReturn& state) {
    return std::max(
        0, std::min(wrong_pins_in_a_row - state.wrong_in_a_row, wrong_pins_in_all - state.wrong_in_all));
}

inline bool quick_return_running(const Policy& policy, const Account& account, Time now) {
    return quick_return_offered(policy) && account.usable() && !account.locked() && account.totp_active &&
           !account.pin.empty() && clock_is_plausible(now) && account.quick_return.since &&
           within(*account.quick_return.since, policy.quick_return, now);
}

inline bool pin_accepted(const Policy& policy, const Account& account, Time now) {
    return quick_return_running(policy, account, now) && pin_tries_left(account.quick_return) > 0;
}

}  // namespace aza::signin
