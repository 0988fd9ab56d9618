#include "core/store/postgres_connection.hpp"

#include <endian.h>
#include <libpq-fe.h>
#include <poll.h>

#include <cstring>
#include <utility>

#include "core/base/fault.hpp"

namespace aza {
namespace {

constexpr int text_format = 0;
constexpr int binary_format = 1;

std::string error_field(const PGresult* result, int field) {
    const char* text = PQresultErrorField(result, field);
    return text == nullptr ? "" : text;
}

/// A lost connection, a shutdown, a session that the server ended, or a turn to write that never came.
bool means_outage(const std::string& state) {
    return state.empty() || state.starts_with("08") || state.starts_with("57") || state == "25P03" ||
           state == "55P03";
}

/// Planning these takes the server longer than running them, and other terminals wait meanwhile.
bool worth_preparing(const std::string& sql) {
    return sql.starts_with("SELECT") || sql.starts_with("INSERT") || sql.starts_with("DELETE");
}

}  // namespace

std::int64_t PostgresResult::Row::integer(int column) const {
    std::uint64_t value = 0;
    if (PQgetlength(result_, index_, column) != sizeof value) {
        return -1;
    }
    std::memcpy(&value, PQgetvalue(result_, index_, column), sizeof value);
    return static_cast<std::int64_t>(be64toh(value));
}

std::string PostgresResult::Row::text(int column) const {
    return {PQgetvalue(result_, index_, column),
            static_cast<std::size_t>(PQgetlength(result_, index_, column))};
}

PostgresResult::PostgresResult(pg_result* result) : result_(result, PQclear) {}

int PostgresResult::size() const {
    return PQntuples(result_.get());
}

PostgresConnection::PostgresConnection(const PostgresOptions& options, Deadline deadline)
    : handle_(dial_postgres(options, deadline)) {
    PQsetNoticeProcessor(
        handle_.get(), [](void*, const char*) {}, nullptr);
    if (PQsetnonblocking(handle_.get(), 1) != 0 || PQenterPipelineMode(handle_.get()) != 1) {
        fail(nullptr);
    }
}

void PostgresConnection::queue(const std::string& sql, const SqlValues& values) {
    std::vector<std::string> numbers;
    numbers.reserve(values.size());
    std::vector<const char*> pointers;
    std::vector<int> sizes;
    std::vector<int> formats;
    for (const SqlValue& value : values) {
        // In binary form, both text and bytea are just their bytes.
        const auto* bytes = std::get_if<std::string_view>(&value);
        const std::string_view sent =
            bytes != nullptr
                ? *bytes
                : std::string_view(numbers.emplace_back(std::to_string(std::get<std::int64_t>(value))));
        pointers.push_back(sent.empty() ? "" : sent.data());
        sizes.push_back(static_cast<int>(sent.size()));
        formats.push_back(bytes != nullptr ? binary_format : text_format);
    }
    const auto count = static_cast<int>(values.size());
    const int sent = worth_preparing(sql)
                         ? PQsendQueryPrepared(open_handle(), prepared_name(sql).c_str(), count,
                                               pointers.data(), sizes.data(), formats.data(), binary_format)
                         : PQsendQueryParams(open_handle(), sql.c_str(), count, nullptr, pointers.data(),
                                             sizes.data(), formats.data(), binary_format);
    if (sent != 1) {
        fail(nullptr);
    }
    queued_.push_back(Sent::statement);
}

const std::string& PostgresConnection::prepared_name(const std::string& sql) {
    std::string& name = prepared_names_[sql];
    if (name.empty()) {
        name = "aza_" + std::to_string(prepared_names_.size());
        if (PQsendPrepare(open_handle(), name.c_str(), sql.c_str(), 0, nullptr) != 1) {
            fail(nullptr);
        }
        queued_.push_back(Sent::preparation);
    }
    return name;
}

std::vector<PostgresResult> PostgresConnection::exchange(Deadline deadline) {
    if (PQpipelineSync(open_handle()) != 1) {
        fail(nullptr);
    }
    std::vector<PostgresResult> results;
    for (const Sent sent : std::exchange(queued_, {})) {
        // Each statement's results end with a null.
        PGresult* result = next_result(deadline);
        results.emplace_back(result);
        const auto status = PQresultStatus(result);
        if ((status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) || next_result(deadline) != nullptr) {
            fail(result);
        }
        if (sent == Sent::preparation) {
            results.pop_back();
        }
    }
    PGresult* end = next_result(deadline);
    const PostgresResult owner(end);
    if (PQresultStatus(end) != PGRES_PIPELINE_SYNC) {
        fail(end);
    }
    return results;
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
            close();
            throw_unreachable("no answer in time");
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
    close();
    if (means_outage(state)) {
        throw_unreachable(cause);
    }
    constexpr std::string_view undefined_table = "42P01";
    throw Fault(state == undefined_table ? Fault::Kind::missing_store : Fault::Kind::storage,
                "the database server refused: " + cause);
}

}  // namespace aza
