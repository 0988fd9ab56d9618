// The small transactional interface in front of SQLite and PostgreSQL. Every failure is a Fault.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/audit/entry.hpp"

namespace aza {

/// A document as it is stored. Its kind and key name it.
struct Record {
    std::string kind;
    std::string key;
    std::string body;
    std::string mac;
};

/// Rolls back unless it was committed.
class Transaction {
public:
    virtual ~Transaction() = default;

    /// The store's time, fixed for the transaction: the terminal's for SQLite, the server's for PostgreSQL.
    virtual Time now() = 0;

    virtual std::optional<Record> get(std::string_view kind, std::string_view key) = 0;
    virtual void put(const Record& record) = 0;
    virtual void erase(std::string_view kind, std::string_view key) = 0;
    /// Streams the records of one kind, or with an empty kind all of them, in the byte order of their keys.
    virtual void scan(std::string_view kind, const std::function<void(const Record&)>& visit) = 0;

    virtual std::optional<AuditEntry> last_audit_entry() = 0;
    virtual std::optional<AuditEntry> audit_entry(std::int64_t sequence) = 0;
    virtual void append_audit_entry(const AuditEntry& entry) = 0;
    /// Streams in the order of the chain, unless the filter turns it round.
    virtual void scan_audit(const AuditFilter& filter,
                            const std::function<void(const AuditEntry&)>& visit) = 0;

    /// Durable when it returns, unless begun unflushed. When it throws, the outcome may be unknown.
    virtual void commit() = 0;
};

/// Used by one thread, for one transaction at a time.
class Store {
public:
    /// Readers see one snapshot and block nobody. Writers take turns, across all terminals.
    enum class Access { read, write };

    /// Only `create` makes a store where there is none.
    enum class Opening { existing, create };

    virtual ~Store() = default;
    virtual std::unique_ptr<Transaction> begin(Access access) = 0;
    /// A writer whose commit does not wait for the disk. Others see it at once and it outlives this process,
    /// but a power cut may undo it, as a whole, until the next ordinary commit that changes something.
    virtual std::unique_ptr<Transaction> begin_unflushed() { return begin(Access::write); }
    /// Rises with each new connection.
    [[nodiscard]] virtual int connection_count() const = 0;
};

}  // namespace aza
