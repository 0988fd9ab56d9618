// Guarantee: no call waits beyond its deadline, whatever the server or the network does.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/store/postgres_dial.hpp"
#include "core/store/sql_value.hpp"

struct pg_result;

namespace aza {

class PostgresResult {
public:
    class Row {
    public:
        Row(const pg_result* result, int index) : result_(result), index_(index) {}
        /// -1 for anything but a whole number.
        [[nodiscard]] std::int64_t integer(int column) const;
        /// For a column of type bytea, its bytes.
        [[nodiscard]] std::string text(int column) const;

    private:
        const pg_result* result_;
        int index_;
    };

    explicit PostgresResult(pg_result* result);
    [[nodiscard]] int size() const;
    [[nodiscard]] Row row(int index) const { return {result_.get(), index}; }

private:
    std::unique_ptr<pg_result, void (*)(pg_result*)> result_;
};

/// The value for a parameter of type bytea.
std::string postgres_bytea(std::string_view bytes);

/// Statements are queued, and travel together as one message. Until all of it has arrived the session counts
/// as idle, so the server's idle time-out ends a terminal that falls silent at any byte. In a pipeline of
/// many messages it would count as active, and keep its locks. After any Fault the connection is closed,
/// which rolls back on the server.
class PostgresConnection {
public:
    /// The first look-up of a name moves the deadline.
    PostgresConnection(const PostgresOptions& options, Deadline& deadline);

    void queue(const std::string& sql, const SqlValues& values = {});
    [[nodiscard]] int queued() const { return static_cast<int>(queued_.size()); }
    /// Sends what is queued, and returns a result for each statement.
    std::vector<PostgresResult> exchange(Deadline deadline);
    /// The same with one more statement, whose result it returns.
    PostgresResult run(Deadline deadline, const std::string& sql, const SqlValues& values = {});
    /// Commits changes. Throws Fault (outcome_unknown) unless the server says how that ended.
    void commit(Deadline deadline);

    /// Behind a pooler such as PgBouncer, nothing may be left in the session from one transaction to the
    /// next.
    [[nodiscard]] bool pooled() const { return pooled_; }
    /// The database's encoding if it cannot hold every name, else empty.
    [[nodiscard]] std::string narrow_encoding() const;

    [[nodiscard]] bool is_open() const { return handle_ != nullptr; }
    void close() { handle_.reset(); }

private:
    enum class Sent { statement, preparation };

    void append(const std::string& sql, Sent kind);
    std::string literal(const SqlValue& value);
    /// The name under which the server keeps this statement. Its first use queues the preparation.
    const std::string& prepared_name(const std::string& sql);
    pg_conn* open_handle();
    pg_result* next_result(Deadline deadline);
    [[noreturn]] void fail(const pg_result* result);
    [[noreturn]] void lose_connection(const std::string& cause);

    PostgresHandle handle_;
    bool pooled_ = true;
    bool committing_ = false;
    std::string message_;
    std::vector<Sent> queued_;
    std::map<std::string, std::string> prepared_names_;
};

/// Says why a database in this encoding will not do, and what will.
std::string narrow_encoding_cause(const std::string& encoding);

}  // namespace aza
