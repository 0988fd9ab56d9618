#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "core/store/sql_value.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace aza {

/// An open SQLite file. Every failure is a Fault (storage).
class SqliteConnection {
public:
    class Row {
    public:
        explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
        [[nodiscard]] std::int64_t integer(int column) const;
        [[nodiscard]] std::string text(int column) const;

    private:
        sqlite3_stmt* statement_;
    };

    /// The file must exist, and be no link.
    explicit SqliteConnection(std::filesystem::path file);

    /// One statement. `visit` may run others.
    void run(const std::string& sql, const SqlValues& values = {},
             const std::function<void(const Row&)>& visit = {});
    void run_script(const char* sql);
    void roll_back() noexcept;
    [[nodiscard]] bool in_transaction() const;

    /// The file was deleted or replaced, so that what is written here would be lost.
    [[nodiscard]] bool has_moved() const;
    /// Closing will not move the write-ahead log into the file.
    void leave_untouched();

private:
    struct Close {
        void operator()(sqlite3* database) const;
        void operator()(sqlite3_stmt* statement) const;
    };
    using Statement = std::unique_ptr<sqlite3_stmt, Close>;

    Statement take_statement(const std::string& sql);
    void check(int status) const;

    std::filesystem::path file_;
    std::unique_ptr<sqlite3, Close> database_;
    std::map<std::string, Statement> idle_statements_;
};

}  // namespace aza
