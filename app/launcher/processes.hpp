// What the launcher and the keeper share: each adopts orphans, and so can find all that an application
// starts.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <set>
#include <vector>

#include "core/base/descriptor.hpp"

namespace aza::launcher {

/// Puts this process under a name and in a process group of its own, so that what kills the kiosk misses it,
/// and makes it the parent of every orphan below it.
class Supervisor {
public:
    explicit Supervisor(const char* name);

    /// Sleeps until a descriptor is readable, a child ends or the time is up. False when the process has been
    /// asked to end.
    [[nodiscard]] bool wait(const std::vector<int>& descriptors,
                            std::optional<std::chrono::milliseconds> limit) const;

private:
    Descriptor signals_;
};

/// Reaps the children that have ended, and lists the descendants that are left, but for the `spared` and
/// theirs.
std::vector<pid_t> living_descendants(const std::set<pid_t>& spared = {});

/// Sends SIGTERM to all descendants but the `spared` and theirs, and gives them `grace` to end.
void ask_descendants_to_end(std::chrono::milliseconds grace, const std::set<pid_t>& spared);

/// Kills and reaps all descendants but the `spared` and theirs. Throws if one is still there after some
/// seconds.
void kill_descendants(const std::set<pid_t>& spared = {});

}  // namespace aza::launcher
