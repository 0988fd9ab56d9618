// Guarantee: a document read here was written by a holder of the site key, under this kind and key.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "core/crypto/secret.hpp"
#include "core/site/record_seal.hpp"
#include "core/store/store.hpp"

namespace aza {

/// One transaction, seen through the site key: authenticated documents and the audit chain.
class Ledger {
public:
    Ledger(Transaction& transaction, const Secret& record_key, const Secret& audit_key,
           std::string_view terminal, const RecordSeal* seal = nullptr)
        : transaction_(transaction),
          record_key_(record_key),
          audit_key_(audit_key),
          terminal_(terminal),
          seal_(seal) {}

    Time now() { return transaction_.now(); }

    /// Throws Fault (damaged_record) when the MAC is wrong.
    std::optional<std::string> get(std::string_view kind, std::string_view key);
    void put(std::string_view kind, std::string_view key, std::string body);
    void erase(std::string_view kind, std::string_view key) {
        transaction_.erase(kind, stored_key(kind, key));
    }
    /// `visit` must not write.
    void scan(std::string_view kind,
              const std::function<void(const std::string& key, const std::string& body)>& visit);
    /// The same, but passes over damaged records, and returns their number.
    std::size_t scan_sound(std::string_view kind,
                           const std::function<void(const std::string& key, const std::string& body)>& visit);

    /// Appends to the chain. `time` is for an event that happened during an outage.
    void audit(AuditEvent event, std::optional<Time> time = std::nullopt);
    /// The newest entry that this transaction appended.
    [[nodiscard]] const std::optional<AuditEntry>& last_appended() const { return last_appended_; }

    /// For reading the audit log and for backups, which take rows as they are.
    Transaction& transaction() { return transaction_; }
    /// What such a row holds. Nothing when it is damaged.
    [[nodiscard]] std::optional<OpenRecord> open(const Record& record) const;

private:
    [[nodiscard]] OpenRecord authenticated(const Record& record) const;
    [[nodiscard]] std::string stored_key(std::string_view kind, std::string_view key) const;

    Transaction& transaction_;
    const Secret& record_key_;
    const Secret& audit_key_;
    std::string_view terminal_;
    /// Null until the site key's first rotation.
    const RecordSeal* seal_;
    std::optional<AuditEntry> last_appended_;
};

/// The subkeys that a ledger works with. They must outlive it.
class LedgerKeys {
public:
    explicit LedgerKeys(const SiteKey& key)
        : record_(key.subkey(SiteKey::Purpose::record)),
          audit_(key.subkey(SiteKey::Purpose::audit)),
          seal_(key.rotations() > 0 ? std::optional(RecordSeal(key)) : std::nullopt) {}

    [[nodiscard]] Ledger ledger(Transaction& transaction, std::string_view terminal) const {
        return {transaction, record_, audit_, terminal, seal_ ? &*seal_ : nullptr};
    }

private:
    Secret record_;
    Secret audit_;
    std::optional<RecordSeal> seal_;
};

}  // namespace aza
