#include "core/accounts/token.hpp"

#include "core/base/fault.hpp"

namespace aza {

Token Token::sealed(const SiteKey& key, const otp::DeliveredToken& delivered, Time now) {
    const otp::Authenticator& authenticator = delivered.authenticator;
    return {.serial = delivered.serial,
            .model = delivered.model,
            .sealed_seed = crypto::seal(key.subkey(SiteKey::Purpose::token_seed), authenticator.secret),
            .hash = authenticator.hash,
            .digits = authenticator.digits,
            .period = authenticator.period,
            .imported = now,
            .clock = {.drift = delivered.drift}};
}

otp::Authenticator Token::open(const SiteKey& key) const {
    std::optional<Secret> seed = crypto::unseal(key.subkey(SiteKey::Purpose::token_seed), sealed_seed);
    if (!seed) {
        throw Fault(Fault::Kind::damaged_record, "a token's seed does not open under the site key");
    }
    return {std::move(*seed), digits, period, hash};
}

}  // namespace aza
