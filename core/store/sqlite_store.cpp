// Guarantee: an ordinary commit that returned survives a power cut, and a store of a later release is never
// written.
#include <sys/stat.h>

#include <array>
#include <cstring>

#include "core/base/files.hpp"
#include "core/store/open_store.hpp"
#include "core/store/schema.hpp"
#include "core/store/sqlite_connection.hpp"

namespace aza {
namespace {

constexpr std::array<const char*, schema_version> sqlite_migrations = {
    "CREATE TABLE records (kind TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, mac TEXT NOT NULL,"
    "  PRIMARY KEY (kind, key));"
    "CREATE TABLE audit (sequence INTEGER PRIMARY KEY, time INTEGER NOT NULL, terminal TEXT NOT NULL,"
    "  account TEXT NOT NULL, action TEXT NOT NULL, method TEXT NOT NULL, outcome TEXT NOT NULL,"
    "  detail TEXT NOT NULL, mac TEXT NOT NULL)",
    "CREATE INDEX audit_by_account ON audit (account)",
    "CREATE INDEX audit_by_time ON audit (time)",
};

class SqliteTransaction final : public Transaction {
public:
    SqliteTransaction(SqliteConnection& connection, Store::Access access, const Clock& clock)
        : connection_(connection), access_(access) {
        connection_.run(access == Store::Access::write ? "BEGIN IMMEDIATE" : "BEGIN");
        now_ = clock();
    }
    ~SqliteTransaction() override { connection_.roll_back(); }

    Time now() override { return now_; }

    std::optional<Record> get(std::string_view kind, std::string_view key) override {
        std::optional<Record> found;
        connection_.run(select_records + "WHERE kind = $1 AND key = $2", {kind, key},
                        [&](const auto& row) { found = record_in(row); });
        return found;
    }
    void put(const Record& record) override {
        change(upsert_record, {record.kind, record.key, record.body, record.mac});
    }
    void erase(std::string_view kind, std::string_view key) override { change(delete_record, {kind, key}); }
    void scan(std::string_view kind, const std::function<void(const Record&)>& visit) override {
        SqlValues values;
        const std::string sql = select_records_of(kind, values);
        connection_.run(sql, values, [&](const auto& row) { visit(record_in(row)); });
    }

    std::optional<AuditEntry> last_audit_entry() override {
        return one_entry("ORDER BY sequence DESC LIMIT 1", {});
    }
    std::optional<AuditEntry> audit_entry(std::int64_t sequence) override {
        return one_entry("WHERE sequence = $1", {sequence});
    }
    void append_audit_entry(const AuditEntry& entry) override { change(insert_audit, values_of(entry)); }
    void scan_audit(const AuditFilter& filter, const std::function<void(const AuditEntry&)>& visit) override {
        SqlValues values;
        const std::string sql = select_audit_matching(filter, values);
        connection_.run(sql, values, [&](const auto& row) { visit(audit_entry_in(row)); });
    }

    void commit() override { connection_.run("COMMIT"); }

private:
    void change(const std::string& sql, const SqlValues& values) {
        // After a full disk SQLite rolls back by itself, and would commit each further statement alone.
        if (access_ != Store::Access::write || !connection_.in_transaction()) {
            throw Fault(Fault::Kind::storage, "a change was made outside a write transaction");
        }
        connection_.run(sql, values);
    }
    std::optional<AuditEntry> one_entry(const char* clause, const SqlValues& values) {
        std::optional<AuditEntry> found;
        connection_.run(select_audit + clause, values, [&](const auto& row) { found = audit_entry_in(row); });
        return found;
    }

    SqliteConnection& connection_;
    Store::Access access_;
    Time now_;
};

class SqliteStore final : public Store {
public:
    SqliteStore(std::filesystem::path file, Clock clock, Opening opening)
        : file_(std::move(file)), clock_(std::move(clock)), opening_(opening) {}

    std::unique_ptr<Transaction> begin(Access access) override { return start(access, true); }
    std::unique_ptr<Transaction> begin_unflushed() override { return start(Access::write, false); }
    [[nodiscard]] int connection_count() const override { return connection_count_; }

private:
    std::unique_ptr<Transaction> start(Access access, bool flushed) {
        if (!connection_ || connection_->has_moved()) {
            connect();
        }
        if (access == Access::write) {
            // As a script, since this pragma acts when it is compiled and not when a kept statement runs.
            connection_->run_script(flushed ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
        }
        auto transaction = std::make_unique<SqliteTransaction>(*connection_, access, clock_);
        // A later release may have upgraded the file meanwhile. This read also fixes a reader's snapshot.
        checked_version(*connection_);
        return transaction;
    }

    void connect() {
        connection_.reset();
        // SQLite gives its -wal and -shm files the mode of this one.
        if (opening_ == Opening::create && ::mknod(file_.c_str(), S_IFREG | 0600, 0) != 0 &&
            errno != EEXIST) {
            throw Fault(Fault::Kind::storage,
                        "cannot create " + file_.string() + ": " + std::strerror(errno));
        }
        if (!name_exists(file_)) {
            throw_missing();
        }
        auto connection = std::make_unique<SqliteConnection>(file_);
        const std::int64_t version = checked_version(*connection);
        if (version <= 0 && opening_ == Opening::existing) {
            throw_missing();
        }
        connection->run_script(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON;"
            "PRAGMA journal_size_limit = 4194304");
        if (version < schema_version) {
            migrate(*connection);
        }
        connection_ = std::move(connection);
        opening_ = Opening::existing;
        ++connection_count_;
    }

    void migrate(SqliteConnection& connection) const {
        SqliteTransaction transaction(connection, Access::write, clock_);
        // Read again under the lock: another process may have been first.
        for (auto step = std::max<std::int64_t>(checked_version(connection), 0); step < schema_version;
             ++step) {
            connection.run_script(sqlite_migrations.at(static_cast<std::size_t>(step)));
        }
        connection.run("PRAGMA user_version = " + std::to_string(schema_version));
        transaction.commit();
    }

    std::int64_t checked_version(SqliteConnection& connection) const {
        std::int64_t version = 0;
        connection.run("PRAGMA user_version", {}, [&](const auto& row) { version = row.integer(0); });
        if (version > schema_version) {
            connection.leave_untouched();
        }
        refuse_newer_schema(version, file_.native());
        return version;
    }

    [[noreturn]] void throw_missing() const {
        throw Fault(Fault::Kind::missing_store,
                    "the store " + file_.string() + " is missing or empty: put it back, or restore a backup");
    }

    std::filesystem::path file_;
    Clock clock_;
    Opening opening_;
    std::unique_ptr<SqliteConnection> connection_;
    int connection_count_ = 0;
};

}  // namespace

std::unique_ptr<Store> open_sqlite(std::filesystem::path file, Clock clock, Store::Opening opening) {
    return std::make_unique<SqliteStore>(std::move(file), std::move(clock), opening);
}

}  // namespace aza
