#include "core/site/ledger.hpp"

#include <limits>

#include "core/audit/chain.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/primitives.hpp"
#include "core/site/site_records.hpp"

namespace aza {
namespace {

std::string record_mac(const Secret& key, const Record& record) {
    return crypto::to_hex(crypto::keyed_hash(key, {record.kind, record.key, record.body}));
}

}  // namespace

std::optional<std::string> Ledger::get(std::string_view kind, std::string_view key) {
    const auto record = transaction_.get(kind, stored_key(kind, key));
    return record ? std::optional(authenticated(*record).body) : std::nullopt;
}

void Ledger::put(std::string_view kind, std::string_view key, std::string body) {
    Record record{std::string(kind),
                  stored_key(kind, key),
                  seal_ != nullptr ? seal_->stored_body(key, body) : std::move(body),
                  {}};
    record.mac = record_mac(record_key_, record);
    transaction_.put(record);
}

void Ledger::scan(std::string_view kind,
                  const std::function<void(const std::string& key, const std::string& body)>& visit) {
    transaction_.scan(kind, [&](const Record& record) {
        const OpenRecord opened = authenticated(record);
        visit(opened.key, opened.body);
    });
}

std::size_t Ledger::scan_sound(
    std::string_view kind,
    const std::function<void(const std::string& key, const std::string& body)>& visit) {
    std::size_t damaged = 0;
    transaction_.scan(kind, [&](const Record& record) {
        if (const auto opened = open(record)) {
            visit(opened->key, opened->body);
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

std::optional<OpenRecord> Ledger::open(const Record& record) const {
    if (!crypto::same(record.mac, record_mac(record_key_, record))) {
        return std::nullopt;
    }
    const bool sealed = seal_ != nullptr && (record.kind != site_record_kind || record.key != key_check_name);
    return sealed ? seal_->open(record.key, record.body) : OpenRecord{record.key, record.body};
}

OpenRecord Ledger::authenticated(const Record& record) const {
    std::optional<OpenRecord> opened = open(record);
    if (!opened) {
        throw Fault(Fault::Kind::damaged_record, "the " + record.kind + " record '" + record.key +
                                                     "' is damaged, or was changed without the site key");
    }
    return std::move(*opened);
}

std::string Ledger::stored_key(std::string_view kind, std::string_view key) const {
    return seal_ != nullptr ? seal_->stored_key(kind, key) : std::string(key);
}

}  // namespace aza
