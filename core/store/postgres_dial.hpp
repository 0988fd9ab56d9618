#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "core/store/postgres_address.hpp"

struct pg_conn;

namespace aza {

struct ClosePostgres {
    void operator()(pg_conn* connection) const;
};
using PostgresHandle = std::unique_ptr<pg_conn, ClosePostgres>;

/// It only times waits for the network; no rule depends on it.
using Deadline = std::chrono::steady_clock::time_point;

/// The first host that accepts a session. libpq would wait for each host in turn, and for the name server
/// without end; here the attempts overlap. Throws Fault (unreachable) by the deadline.
PostgresHandle dial_postgres(const PostgresOptions& options, Deadline deadline);

/// Throws Fault (unreachable), with libpq's words on one line.
[[noreturn]] void throw_unreachable(const std::string& cause);

}  // namespace aza
