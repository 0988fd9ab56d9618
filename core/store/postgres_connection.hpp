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
        /// For a column of type bigint.
        [[nodiscard]] std::int64_t integer(int column) const;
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

/// Statements are queued, and travel together in one round trip. After any Fault the connection is closed,
/// which rolls back on the server.
class PostgresConnection {
public:
    PostgresConnection(const PostgresOptions& options, Deadline deadline);

    void queue(const std::string& sql, const SqlValues& values = {});
    [[nodiscard]] int queued() const { return static_cast<int>(queued_.size()); }
    /// Sends what is queued, and returns a result for each statement.
    std::vector<PostgresResult> exchange(Deadline deadline);
    /// The same with one more statement, whose result it returns.
    PostgresResult run(Deadline deadline, const std::string& sql, const SqlValues& values = {});

    [[nodiscard]] bool is_open() const { return handle_ != nullptr; }
    void close() { handle_.reset(); }

private:
    enum class Sent { statement, preparation };

    /// The name under which the server keeps this statement. Its first use queues the preparation.
    const std::string& prepared_name(const std::string& sql);
    pg_conn* open_handle();
    pg_result* next_result(Deadline deadline);
    [[noreturn]] void fail(const pg_result* result);

    PostgresHandle handle_;
    std::vector<Sent> queued_;
    std::map<std::string, std::string> prepared_names_;
};

}  // namespace aza
