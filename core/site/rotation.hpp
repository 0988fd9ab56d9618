// Guarantee: after a rotation the old key vouches for no record, and can change no audit entry unnoticed.
// What it did not vouch for before, the new key does not vouch for either.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/site/ledger.hpp"

namespace aza {

struct RotationSummary {
    std::int64_t records = 0;
    /// They failed their MAC, and were left as they were.
    std::int64_t damaged_records = 0;
};

/// Moves every record, of whatever kind, under the new key. Audit entries stay as they are: each MAC is a
/// hash of all that came before, so the first entry under the new key fixes them, even against whoever knows
/// their key.
RotationSummary rotate_store(Transaction& transaction, const SiteKey& old_key, const SiteKey& new_key,
                             std::string_view terminal);

/// Checks the entries up to and including `last_sequence`.
struct RetiredAuditKey {
    std::int64_t last_sequence = 0;
    Secret key;
};

/// Oldest first. None if their record is gone or damaged, and then the old entries do not verify.
std::vector<RetiredAuditKey> retired_audit_keys(Ledger& ledger);

}  // namespace aza
