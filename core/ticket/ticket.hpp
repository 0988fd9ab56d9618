// The sign-in ticket: a JWT signed with Ed25519, under a key derived from the site key.
#pragma once

#include <string>
#include <vector>

#include "core/accounts/person.hpp"
#include "core/base/time.hpp"
#include "core/site/site_key.hpp"

namespace aza {

constexpr Seconds ticket_lifetime{60};

/// 128 random bits in hex.
std::string new_ticket_id();

struct TicketClaims {
    std::string issuer;
    std::string audience;
    Person person;
    std::string terminal;
    Time issued;
    /// RFC 8176 values.
    std::vector<std::string> methods;
    bool second_factor_skipped = false;
    /// The `jti`.
    std::string id = new_ticket_id();
};

Secret issue_ticket(const SiteKey& key, const TicketClaims& claims);
/// A SubjectPublicKeyInfo (RFC 8410), ending in a newline.
std::string ticket_public_key_pem(const SiteKey& key);

}  // namespace aza
