// The few system calls that every part of the launcher needs.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <string>

namespace aza::launcher {

/// Throws std::system_error with `what` and errno, unless the call succeeded.
void require(bool succeeded, const std::string& what);

/// Runs `work` in a child, which exits with 0 if it returns true and never comes back into the caller's code.
pid_t fork_to(const std::function<bool()>& work);

/// Whether `condition` came to hold within `limit`.
bool wait_until(std::chrono::milliseconds limit, const std::function<bool()>& condition);

/// Whether this child ended within `limit`. It is then reaped.
bool wait_for_exit(pid_t child, std::chrono::milliseconds limit);

}  // namespace aza::launcher
