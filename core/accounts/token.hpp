// Guarantee: a token's seed is stored only sealed under the site key, and a token signs in only the account
// that both names it and is named by it.
#pragma once

#include <optional>
#include <string>

#include "core/accounts/attempts.hpp"
#include "core/otp/delivered_token.hpp"
#include "core/otp/token_clock.hpp"
#include "core/site/site_key.hpp"

namespace aza {

/// A hardware token. It outlives its holder's account, and its clock and used steps go with it.
struct Token {
    std::string serial;
    std::string model;
    std::string sealed_seed;
    otp::Hash hash = otp::Hash::sha1;
    unsigned digits = 6;
    Seconds period{30};
    Time imported;

    /// An account's id, or empty while the token is free.
    std::string holder;
    std::optional<Time> last_used;
    otp::TokenClock clock;
    /// An account's own count starts anew with each right code of its owner, so it cannot bound the guesses
    /// at a free token.
    Attempts claim_attempts;

    static Token sealed(const SiteKey& key, const otp::DeliveredToken& delivered, Time now);
    [[nodiscard]] otp::Authenticator open(const SiteKey& key) const;
};

}  // namespace aza
