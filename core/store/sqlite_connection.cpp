#include "core/store/sqlite_connection.hpp"

#include <sqlite3.h>

#include <thread>

#include "core/base/fault.hpp"

namespace aza {
namespace {

/// Ten seconds in short, even steps. SQLite's own handler backs off, which lets newcomers starve a waiter.
int wait_for_other_writer(void* /*unused*/, int attempts) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    return attempts < 5000 ? 1 : 0;
}

}  // namespace

std::int64_t SqliteConnection::Row::integer(int column) const {
    // Reading "17x" as 17 would let an edit pass the MAC.
    return sqlite3_column_type(statement_, column) == SQLITE_INTEGER
               ? sqlite3_column_int64(statement_, column)
               : -1;
}

std::string SqliteConnection::Row::text(int column) const {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
    const auto size = static_cast<std::size_t>(sqlite3_column_bytes(statement_, column));
    return bytes == nullptr ? std::string() : std::string(bytes, size);
}

void SqliteConnection::Close::operator()(sqlite3* database) const {
    sqlite3_close_v2(database);
}

void SqliteConnection::Close::operator()(sqlite3_stmt* statement) const {
    sqlite3_finalize(statement);
}

SqliteConnection::SqliteConnection(std::filesystem::path file) : file_(std::move(file)) {
    // NOFOLLOW objects to a link anywhere in the path, but the folder may well be one.
    std::error_code reported_by_open;
    const auto folder =
        std::filesystem::canonical(std::filesystem::absolute(file_).parent_path(), reported_by_open);
    const auto path = folder.empty() ? file_ : folder / file_.filename();
    sqlite3* database = nullptr;
    const int status = sqlite3_open_v2(
        path.c_str(), &database, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOFOLLOW | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(database);
    check(status);
    sqlite3_busy_handler(database, wait_for_other_writer, nullptr);
    sqlite3_db_config(database, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
    // A planted trigger could quietly undo the spending of a code.
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
}

SqliteConnection::Statement SqliteConnection::take_statement(const std::string& sql) {
    if (Statement& idle = idle_statements_[sql]) {
        return std::move(idle);
    }
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr));
    return Statement(statement);
}

void SqliteConnection::run(const std::string& sql, const SqlValues& values,
                           const std::function<void(const Row&)>& visit) {
    Statement statement = take_statement(sql);
    int index = 0;
    for (const SqlValue& value : values) {
        ++index;
        if (const auto* text = std::get_if<std::string_view>(&value)) {
            check(sqlite3_bind_text64(statement.get(), index, text->empty() ? "" : text->data(), text->size(),
                                      SQLITE_STATIC, SQLITE_UTF8));
        } else {
            check(sqlite3_bind_int64(statement.get(), index, std::get<std::int64_t>(value)));
        }
    }
    int status = SQLITE_OK;
    while ((status = sqlite3_step(statement.get())) == SQLITE_ROW) {
        if (visit) {
            visit(Row(statement.get()));
        }
    }
    check(status);
    sqlite3_reset(statement.get());
    sqlite3_clear_bindings(statement.get());
    idle_statements_[sql] = std::move(statement);
}

void SqliteConnection::run_script(const char* sql) {
    check(sqlite3_exec(database_.get(), sql, nullptr, nullptr, nullptr));
}

void SqliteConnection::roll_back() noexcept {
    if (in_transaction()) {
        sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    }
}

bool SqliteConnection::in_transaction() const {
    return sqlite3_get_autocommit(database_.get()) == 0;
}

bool SqliteConnection::has_moved() const {
    int moved = 0;
    sqlite3_file_control(database_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    return moved != 0;
}

void SqliteConnection::leave_untouched() {
    std::error_code absent;
    const auto log_size = std::filesystem::file_size(file_.string() + "-wal", absent);
    // An empty log is this connection's own, and closing in the usual way removes it.
    if (!absent && log_size > 0) {
        sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
    }
}

void SqliteConnection::check(int status) const {
    if (status != SQLITE_OK && status != SQLITE_DONE) {
        throw Fault(Fault::Kind::storage,
                    "the store " + file_.string() + " failed: " + sqlite3_errmsg(database_.get()));
    }
}

}  // namespace aza
