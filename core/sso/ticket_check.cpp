#include "core/sso/ticket_check.hpp"

#include <sodium.h>

#include <array>

#include "core/sso/documents.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {

std::optional<CheckedTicket> check_ticket(const SiteKey& key, const Policy& policy, std::string_view ticket) {
    const std::optional<SignedToken> parts = split_token(ticket);
    if (!parts || parts->signature.size() != crypto_sign_BYTES) {
        return std::nullopt;
    }
    std::array<unsigned char, crypto_sign_PUBLICKEYBYTES> verifying{};
    Secret signing(std::size_t{crypto_sign_SECRETKEYBYTES});
    crypto_sign_seed_keypair(verifying.data(), signing.data(), key.subkey(SiteKey::Purpose::ticket).data());
    if (crypto_sign_verify_detached(reinterpret_cast<const unsigned char*>(parts->signature.data()),
                                    reinterpret_cast<const unsigned char*>(parts->signed_text.data()),
                                    parts->signed_text.size(), verifying.data()) != 0) {
        return std::nullopt;
    }
    try {
        const Json claims = Json::parse(parts->payload);
        return CheckedTicket{claims.at("jti"), claims.at("sub"), claims.at("terminal"),
                             time_in(claims.at("iat")),
                             claims.at("iss") == policy.issuer && claims.at("aud") == policy.ticket_audience};
    } catch (const Json::exception&) {
        return std::nullopt;
    }
}

}  // namespace aza::sso
