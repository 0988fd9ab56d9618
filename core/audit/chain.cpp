#include "core/audit/chain.hpp"

#include "core/crypto/primitives.hpp"

namespace aza {

std::string chain_mac(const Secret& audit_key, std::string_view previous_mac, const AuditEntry& entry) {
    const AuditEvent& event = entry.event;
    return crypto::to_hex(crypto::keyed_hash(
        audit_key,
        {previous_mac, std::to_string(entry.sequence), std::to_string(entry.time.time_since_epoch().count()),
         entry.terminal, event.account, event.action, event.method, event.outcome, event.detail}));
}

}  // namespace aza
