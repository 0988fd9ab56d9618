#include "core/site/rotation.hpp"

#include <algorithm>
#include <sstream>

#include "core/site/key_file.hpp"

namespace aza {
namespace {

/// A line for each: the number of its last entry, and the key in hex. Being retired, they are no secrets.
constexpr std::string_view retired_keys_name = "retired_audit_keys";

std::string retired_keys_after(Ledger& ledger, const SiteKey& retiring) {
    const std::int64_t newest = ledger.transaction().last_audit_entry().value_or(AuditEntry{}).sequence;
    std::vector<RetiredAuditKey> keys = retired_audit_keys(ledger);
    keys.push_back({newest, retiring.subkey(SiteKey::Purpose::audit)});
    std::string text;
    for (const RetiredAuditKey& each : keys) {
        // The thief may have written the list, and must not reserve entries that are still to come.
        text += std::to_string(std::min(each.last_sequence, newest)) + " " + crypto::to_hex(each.key.view()) +
                "\n";
    }
    return text;
}

}  // namespace

RotationSummary rotate_store(Transaction& transaction, const SiteKey& old_key, const SiteKey& new_key,
                             std::string_view terminal) {
    const LedgerKeys old_keys(old_key);
    const LedgerKeys new_keys(new_key);
    Ledger before = old_keys.ledger(transaction, terminal);
    Ledger after = new_keys.ledger(transaction, terminal);
    const std::string retired = retired_keys_after(before, old_key);

    // Read first and written afterwards, since a scan could meet a row again under its new name.
    RotationSummary summary;
    std::vector<std::pair<std::string, OpenRecord>> records;
    transaction.scan("", [&](const Record& row) {
        if (row.kind == site_record_kind && (row.key == key_check_name || row.key == retired_keys_name)) {
            return;
        }
        if (std::optional<OpenRecord> record = before.open(row)) {
            records.emplace_back(row.kind, std::move(*record));
        } else {
            ++summary.damaged_records;
        }
    });
    for (auto& [kind, record] : records) {
        if (RecordSeal::hides(record.key)) {
            before.erase(kind, record.key);
        }
        after.put(kind, record.key, std::move(record.body));
    }
    summary.records = std::ssize(records);

    after.put(site_record_kind, retired_keys_name, retired);
    claim_store(transaction, new_key);
    after.audit({"", "key_rotate", "admin", "done", "rotation " + std::to_string(new_key.rotations())});
    return summary;
}

std::vector<RetiredAuditKey> retired_audit_keys(Ledger& ledger) {
    std::vector<RetiredAuditKey> keys;
    const auto record = ledger.transaction().get(site_record_kind, retired_keys_name);
    std::istringstream lines(record ? ledger.open(*record).value_or(OpenRecord{}).body : "");
    std::int64_t last_sequence = 0;
    for (std::string hex; lines >> last_sequence >> hex;) {
        const std::string key = crypto::from_hex(hex).value_or("");
        if (key.size() == crypto::key_size) {
            keys.push_back({last_sequence, Secret(key)});
        }
    }
    return keys;
}

}  // namespace aza
