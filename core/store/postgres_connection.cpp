#include "core/store/postgres_connection.hpp"

#include <libpq-fe.h>
#include <poll.h>

#include <charconv>
#include <utility>

#include "core/base/fault.hpp"
#include "core/crypto/primitives.hpp"

namespace aza {
namespace {

constexpr Oid bytea_type = 17;

std::string error_field(const PGresult* result, int field) {
    const char* text = PQresultErrorField(result, field);
    return text == nullptr ? "" : text;
}

/// A lost connection or a shutdown, which may also come after a commit took effect.
bool means_lost_connection(const std::string& state) {
    return state.empty() || state.starts_with("08") || state.starts_with("57P");
}

/// A cancelled statement, a session ended for idling, or a turn to write that never came.
bool means_outage(const std::string& state) {
    return state.starts_with("57") || state == "25P03" || state == "55P03";
}

/// Planning these takes the server longer than running them, and other terminals wait meanwhile.
bool worth_preparing(const std::string& sql) {
    return sql.starts_with("SELECT") || sql.starts_with("INSERT") || sql.starts_with("DELETE");
}

}  // namespace

std::int64_t PostgresResult::Row::integer(int column) const {
    const std::string digits = text(column);
    std::int64_t value = -1;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
}

std::string PostgresResult::Row::text(int column) const {
    const char* value = PQgetvalue(result_, index_, column);
    if (value == nullptr || PQftype(result_, column) != bytea_type) {
        return value == nullptr ? "" : value;
    }
    std::size_t size = 0;
    const std::unique_ptr<unsigned char, void (*)(void*)> bytes(
        PQunescapeBytea(reinterpret_cast<const unsigned char*>(value), &size), PQfreemem);
    if (!bytes) {
        throw std::bad_alloc();
    }
    return {reinterpret_cast<const char*>(bytes.get()), size};
}

std::string postgres_bytea(std::string_view bytes) {
    return "\\x" + crypto::to_hex(bytes);
}

std::string narrow_encoding_cause(const std::string& encoding) {
    return "the database has the encoding " + encoding +
           ", which cannot hold every name: create one with ENCODING 'UTF8' TEMPLATE template0";
}

PostgresResult::PostgresResult(pg_result* result) : result_(result, PQclear) {}

int PostgresResult::size() const {
    return PQntuples(result_.get());
}

PostgresConnection::PostgresConnection(const PostgresOptions& options, Deadline& deadline)
    : handle_(dial_postgres(options, deadline)) {
    PQsetNoticeProcessor(
        handle_.get(), [](void*, const char*) {}, nullptr);
    if (PQsetnonblocking(handle_.get(), 1) != 0) {
        fail(nullptr);
    }
    // A pooler greets with a process id of its own invention.
    const std::int64_t process = run(deadline, "SELECT pg_backend_pid()").row(0).integer(0);
    pooled_ = process != PQbackendPID(handle_.get());
}

std::string PostgresConnection::narrow_encoding() const {
    const char* found = PQparameterStatus(handle_.get(), "server_encoding");
    const std::string encoding = found == nullptr ? "" : found;
    // SQL_ASCII keeps any bytes as they come.
    return encoding == "UTF8" || encoding == "SQL_ASCII" ? "" : encoding;
}

void PostgresConnection::queue(const std::string& sql, const SqlValues& values) {
    std::string text;
    if (!pooled_ && worth_preparing(sql)) {
        for (const SqlValue& value : values) {
            text += (text.empty() ? "(" : ", ") + literal(value);
        }
        append("EXECUTE " + prepared_name(sql) + text + (text.empty() ? "" : ")"), Sent::statement);
        return;
    }
    // No statement has more than nine parameters.
    for (std::size_t index = 0; index < sql.size(); ++index) {
        if (sql[index] == '$' && !values.empty()) {
            text += literal(values.at(static_cast<std::size_t>(sql.at(++index) - '1')));
        } else {
            text += sql[index];
        }
    }
    append(text, Sent::statement);
}

void PostgresConnection::append(const std::string& sql, Sent kind) {
    message_ += sql + ";";
    queued_.push_back(kind);
}

std::string PostgresConnection::literal(const SqlValue& value) {
    const auto* text = std::get_if<std::string_view>(&value);
    if (text == nullptr) {
        return "'" + std::to_string(std::get<std::int64_t>(value)) + "'";
    }
    const std::unique_ptr<char, void (*)(void*)> quoted(
        PQescapeLiteral(open_handle(), text->empty() ? "" : text->data(), text->size()), PQfreemem);
    // libpq would end the text at a zero byte.
    if (!quoted || text->find('\0') != std::string_view::npos) {
        close();
        throw Fault(Fault::Kind::storage,
                    "the database cannot hold text that is not UTF-8, or has a zero byte");
    }
    return quoted.get();
}

const std::string& PostgresConnection::prepared_name(const std::string& sql) {
    std::string& name = prepared_names_[sql];
    if (name.empty()) {
        name = "aza_" + std::to_string(prepared_names_.size());
        append("PREPARE " + name + " AS " + sql, Sent::preparation);
    }
    return name;
}

std::vector<PostgresResult> PostgresConnection::exchange(Deadline deadline) {
    if (PQsendQuery(open_handle(), std::exchange(message_, {}).c_str()) != 1) {
        fail(nullptr);
    }
    std::vector<PostgresResult> results;
    for (const Sent sent : std::exchange(queued_, {})) {
        PGresult* result = next_result(deadline);
        results.emplace_back(result);
        const auto status = PQresultStatus(result);
        if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) {
            fail(result);
        }
        if (sent == Sent::preparation) {
            results.pop_back();
        }
    }
    if (PGresult* surplus = next_result(deadline)) {
        const PostgresResult owner(surplus);
        fail(surplus);
    }
    return results;
}

void PostgresConnection::commit(Deadline deadline) {
    committing_ = true;
    run(deadline, "COMMIT");
    committing_ = false;
}

PostgresResult PostgresConnection::run(Deadline deadline, const std::string& sql, const SqlValues& values) {
    queue(sql, values);
    return std::move(exchange(deadline).back());
}

pg_conn* PostgresConnection::open_handle() {
    if (!handle_) {
        throw_unreachable("the connection was lost");
    }
    return handle_.get();
}

pg_result* PostgresConnection::next_result(Deadline deadline) {
    while (PQisBusy(handle_.get()) != 0) {
        const int unsent = PQflush(handle_.get());
        if (unsent < 0) {
            fail(nullptr);
        }
        // Sending may have read the answer as well.
        if (PQisBusy(handle_.get()) == 0) {
            break;
        }
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Deadline::clock::now());
        pollfd socket{PQsocket(handle_.get()), static_cast<short>(unsent > 0 ? POLLIN | POLLOUT : POLLIN), 0};
        if (left.count() <= 0 || ::poll(&socket, 1, static_cast<int>(left.count())) == 0) {
            lose_connection("no answer in time");
        }
        if (PQconsumeInput(handle_.get()) != 1) {
            fail(nullptr);
        }
    }
    return PQgetResult(handle_.get());
}

void PostgresConnection::fail(const pg_result* result) {
    const std::string state = error_field(result, PG_DIAG_SQLSTATE);
    // Only the first line: the details may quote a row.
    const std::string cause =
        state.empty() ? PQerrorMessage(handle_.get()) : error_field(result, PG_DIAG_MESSAGE_PRIMARY);
    if (means_lost_connection(state)) {
        lose_connection(cause);
    }
    const std::string encoding = narrow_encoding();
    close();
    if (means_outage(state)) {
        throw_unreachable(cause);
    }
    constexpr std::string_view untranslatable_character = "22P05";
    if (state == untranslatable_character) {
        throw Fault(Fault::Kind::storage, narrow_encoding_cause(encoding) + ", and restore a backup into it");
    }
    constexpr std::string_view undefined_table = "42P01";
    throw Fault(state == undefined_table ? Fault::Kind::missing_store : Fault::Kind::storage,
                "the database server refused: " + cause);
}

void PostgresConnection::lose_connection(const std::string& cause) {
    close();
    if (committing_) {
        throw Fault(Fault::Kind::outcome_unknown, "outcome unknown: the change was sent and not confirmed (" +
                                                      unreachable_message(cause) + ")");
    }
    throw_unreachable(cause);
}

}  // namespace aza
