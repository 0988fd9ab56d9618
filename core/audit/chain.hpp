#pragma once

#include <string>
#include <string_view>

#include "core/audit/entry.hpp"
#include "core/crypto/secret.hpp"

namespace aza {

/// The MAC that ties an entry to the one before it. The first entry follows an empty MAC.
std::string chain_mac(const Secret& audit_key, std::string_view previous_mac, const AuditEntry& entry);

}  // namespace aza
