#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/base/time.hpp"

namespace aza {

/// What happened. No field may hold a secret, or a name that is no account's.
struct AuditEvent {
    /// Empty when the name was unknown.
    std::string account;
    /// Such as "sign_in", "lock" or "user_reset".
    std::string action;
    /// Such as "password", "password+totp" or "pin".
    std::string method;
    /// Such as "granted", "wrong_code" or "done".
    std::string outcome;
    std::string detail;
};

/// An event at its place in the chain.
struct AuditEntry {
    /// Counts from 1, without gaps.
    std::int64_t sequence = 0;
    Time time;
    std::string terminal;
    AuditEvent event;
    /// In hex; covers every field, and the MAC of the entry before.
    std::string mac;
};

struct AuditFilter {
    std::optional<std::string> account;
    std::optional<std::string> terminal;
    /// From this time on, and before `until`.
    std::optional<Time> since;
    std::optional<Time> until;
    /// Only entries with a lower number.
    std::optional<std::int64_t> before;
    bool newest_first = false;
    std::optional<std::int64_t> limit;
};

}  // namespace aza
