#include "core/ticket/ticket.hpp"

#include <sodium.h>

#include <nlohmann/json.hpp>

namespace aza {
namespace {

struct TicketKeys {
    Secret verifying{std::size_t{crypto_sign_PUBLICKEYBYTES}};
    Secret signing{std::size_t{crypto_sign_SECRETKEYBYTES}};

    explicit TicketKeys(const SiteKey& key) {
        crypto_sign_seed_keypair(verifying.data(), signing.data(),
                                 key.subkey(SiteKey::Purpose::ticket).data());
    }
};

Secret ticket_base64(std::string_view bytes, int variant = sodium_base64_VARIANT_URLSAFE_NO_PADDING) {
    Secret text(sodium_base64_encoded_len(bytes.size(), variant) - 1);
    sodium_bin2base64(reinterpret_cast<char*>(text.data()), text.size() + 1,
                      reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), variant);
    return text;
}

}  // namespace

std::string new_ticket_id() {
    return crypto::to_hex(crypto::random_bytes(16));
}

Secret issue_ticket(const SiteKey& key, const TicketClaims& claims) {
    nlohmann::json payload;
    payload["iss"] = claims.issuer;
    payload["aud"] = claims.audience;
    payload["sub"] = claims.person.id;
    payload["name"] = claims.person.name;
    payload["iat"] = claims.issued.time_since_epoch().count();
    payload["exp"] = (claims.issued + ticket_lifetime).time_since_epoch().count();
    payload["jti"] = claims.id;
    payload["terminal"] = claims.terminal;
    payload["amr"] = claims.methods;
    if (claims.second_factor_skipped) {
        payload["second_factor_skipped"] = true;
    }

    Secret ticket = ticket_base64(R"({"alg":"EdDSA","typ":"JWT"})");
    ticket.append(".");
    ticket.append(
        ticket_base64(payload.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)).view());
    Secret signature(std::size_t{crypto_sign_BYTES});
    crypto_sign_detached(signature.data(), nullptr, ticket.data(), ticket.size(),
                         TicketKeys(key).signing.data());
    ticket.append(".");
    ticket.append(ticket_base64(signature.view()).view());
    return ticket;
}

std::string ticket_public_key_pem(const SiteKey& key) {
    // DER for SEQUENCE { SEQUENCE { OID 1.3.101.112 }, BIT STRING }, up to the key's 32 bytes.
    std::string der("\x30\x2a\x30\x05\x06\x03\x2b\x65\x70\x03\x21\x00", 12);
    der += TicketKeys(key).verifying.view();
    return "-----BEGIN PUBLIC KEY-----\n" +
           std::string(ticket_base64(der, sodium_base64_VARIANT_ORIGINAL).view()) +
           "\n-----END PUBLIC KEY-----\n";
}

}  // namespace aza
