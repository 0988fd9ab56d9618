#pragma once

#include <memory>

#include "core/store/store.hpp"

namespace aza::test {

/// The clock and the mishaps of a store. In the countdowns 1 means the next one and 0 is off, which is also
/// what they read once they have struck.
struct Steering {
    /// 2027-01-15 08:00:00 UTC, the start of a TOTP step.
    Time now{Seconds(1'800'000'000)};

    /// Counts put, erase, audit entry and the commit of a write transaction. Fault: storage.
    int fail_write_in = 0;
    /// Counts the commits of write transactions, and stores nothing. Fault: storage.
    int fail_commit_in = 0;
    /// Counts the same, but the commit has happened. Fault: outcome_unknown.
    int lose_answer_in = 0;
    /// Every write fails, as on a full disk.
    bool read_only = false;
    bool unreachable = false;

    /// What `fail_write_in` counts, and all transactions, so far.
    int writes = 0;
    int transactions = 0;
    /// Commits that waited for the disk, and whether a later commit has not.
    int flushes = 0;
    bool awaits_flush = false;
    /// Above zero while a write transaction holds the store's lock.
    int open_writers = 0;
};

/// `steering` must outlive the result.
std::unique_ptr<Store> steered(std::unique_ptr<Store> store, Steering& steering);

}  // namespace aza::test
