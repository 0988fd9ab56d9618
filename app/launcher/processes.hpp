// What the launcher and the keeper share: each adopts orphans, and so can find all that the application
// starts.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <initializer_list>

#include "core/base/descriptor.hpp"

namespace aza::launcher {

/// Makes this process a guard: under a name and in a process group of its own, so that what kills the kiosk
/// misses it, and the parent of every orphan below it.
class Guard {
public:
    explicit Guard(const char* name);

    /// Sleeps until a channel is readable or a signal comes, with `briefly` for a quarter second at most.
    /// False when the process has been asked to end.
    [[nodiscard]] bool wait(std::initializer_list<int> channels, bool briefly) const;

private:
    Descriptor signals_;
};

/// Whether a signal such as SIGSTOP holds the process.
bool is_stopped(pid_t process);

/// Sends SIGTERM to all descendants, and gives them `grace` to end.
void ask_descendants_to_end(std::chrono::milliseconds grace);

/// Kills and reaps all descendants. Throws if one is still there after some seconds.
void kill_descendants();

}  // namespace aza::launcher
