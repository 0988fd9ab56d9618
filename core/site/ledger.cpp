#include "core/site/ledger.hpp"

#include <limits>

#include "core/audit/chain.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/primitives.hpp"

namespace aza {
namespace {

std::string record_mac(const Secret& key, const Record& record) {
    return crypto::to_hex(crypto::keyed_hash(key, {record.kind, record.key, record.body}));
}

}  // namespace

std::optional<std::string> Ledger::get(std::string_view kind, std::string_view key) {
    auto record = transaction_.get(kind, key);
    if (!record) {
        return std::nullopt;
    }
    authenticate(*record);
    return std::move(record->body);
}

void Ledger::put(std::string_view kind, std::string_view key, std::string body) {
    Record record{std::string(kind), std::string(key), std::move(body), {}};
    record.mac = record_mac(record_key_, record);
    transaction_.put(record);
}

void Ledger::scan(std::string_view kind,
                  const std::function<void(const std::string& key, const std::string& body)>& visit) {
    transaction_.scan(kind, [&](const Record& record) {
        authenticate(record);
        visit(record.key, record.body);
    });
}

std::size_t Ledger::scan_sound(
    std::string_view kind,
    const std::function<void(const std::string& key, const std::string& body)>& visit) {
    std::size_t damaged = 0;
    transaction_.scan(kind, [&](const Record& record) {
        if (crypto::same(record.mac, record_mac(record_key_, record))) {
            visit(record.key, record.body);
        } else {
            ++damaged;
        }
    });
    return damaged;
}

void Ledger::audit(AuditEvent event, std::optional<Time> time) {
    const AuditEntry previous =
        last_appended_ ? *last_appended_ : transaction_.last_audit_entry().value_or(AuditEntry{});
    if (previous.sequence == std::numeric_limits<std::int64_t>::max()) {
        throw Fault(Fault::Kind::damaged_record,
                    "the number of the last audit entry was changed: see 'aza-kioskctl audit verify'");
    }
    AuditEntry entry{
        previous.sequence + 1, time.value_or(now()), std::string(terminal_), std::move(event), {}};
    entry.mac = chain_mac(audit_key_, previous.mac, entry);
    transaction_.append_audit_entry(entry);
    last_appended_ = std::move(entry);
}

void Ledger::authenticate(const Record& record) const {
    if (!crypto::same(record.mac, record_mac(record_key_, record))) {
        throw Fault(Fault::Kind::damaged_record, "the " + record.kind + " record '" + record.key +
                                                     "' is damaged, or was changed without the site key");
    }
}

}  // namespace aza
