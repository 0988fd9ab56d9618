// Follows the clock of a hardware token, which nobody can set (RFC 6238, section 6).
//
// Guarantee: one code passes only in three steps around the token's known time. Beyond them it takes the
// codes of two steps in a row, both later than any that the token has been seen to show.
#pragma once

#include <optional>
#include <string>

#include "core/otp/totp.hpp"
#include "core/otp/used_steps.hpp"

namespace aza::otp {

struct TokenClock {
    /// How far from the known drift two codes in a row are looked for.
    static constexpr std::chrono::hours resynchronisation_reach{2};
    static constexpr std::chrono::minutes second_code_within{5};

    /// A refused code that lay within that reach.
    struct FirstCode {
        Time step;
        Time typed;
        std::string account;
    };

    /// Positive when the token is ahead.
    Seconds drift{0};
    std::vector<Time> used_steps;
    std::optional<FirstCode> first_code;

    /// For a code in the window, which then moves with it.
    Verdict spend(const Authenticator& token, const Secret& typed, Time now);
    /// For a code that `spend` found wrong. True when it is the second of two, and has set the drift.
    bool resynchronise(const Authenticator& token, const Secret& typed, Time now, const std::string& account);
};

}  // namespace aza::otp
