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

/// Leaves room to report an outage within three seconds.
constexpr std::chrono::milliseconds answer_patience{2900};

/// The first host that accepts a session. libpq would wait for each host in turn, and for the name server
/// without end; here the attempts overlap. Throws Fault (unreachable) by the deadline, which only the first
/// look-up of a name in this process moves: later, the addresses found before stand in for a slow answer.
PostgresHandle dial_postgres(const PostgresOptions& options, Deadline& deadline);

/// With libpq's words on one line.
std::string unreachable_message(const std::string& cause);
/// Throws Fault (unreachable) with that message.
[[noreturn]] void throw_unreachable(const std::string& cause);

}  // namespace aza
