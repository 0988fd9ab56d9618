// Runs work in a child process, and strikes at one of the calls by which it changes a file or talks to a
// server. This program's own write, fsync and so on stand before the C library's, for SQLite and libpq too.
#pragma once

#include <functional>

namespace aza::test {

struct Mishap {
    enum class Kind {
        none,
        /// SIGKILL before the call.
        kill,
        /// The same, but of a write the first half is done.
        kill_in_mid_write,
        /// ENOSPC, for this call alone.
        no_space_once,
        /// ENOSPC from this call on.
        no_space,
    };
    Kind kind = Kind::none;
    /// Counts from 0: all watched calls for a kill, otherwise those that need space.
    int call = 0;
};

struct Ending {
    enum class Kind { finished, killed, fault, unexpected };
    Kind kind = Kind::unexpected;
    int calls = 0;
    int calls_needing_space = 0;
    int flushes = 0;
};

/// No store may be open in this process. `meanwhile` runs here, after the fork and before the work.
Ending run_in_child(Mishap mishap, const std::function<void()>& work, const std::function<void()>& meanwhile);

}  // namespace aza::test
