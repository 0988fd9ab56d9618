#pragma once

#include <optional>
#include <string>

#include "core/config/settings.hpp"
#include "core/site/site_key.hpp"

namespace aza::sso {

struct CheckedTicket {
    std::string id;
    std::string account;
    std::string terminal;
    Time issued;
    /// Its `iss` and `aud` are those of the policy.
    bool meant_for_us = false;
};

/// Nothing unless the site key signed it, with Ed25519 whatever its header says.
std::optional<CheckedTicket> check_ticket(const SiteKey& key, const Policy& policy, std::string_view ticket);

}  // namespace aza::sso
