#include "app/launcher/system.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <thread>

namespace aza::launcher {

void require(bool succeeded, const std::string& what) {
    if (!succeeded) {
        throw std::system_error(errno, std::generic_category(), what);
    }
}

pid_t fork_to(const std::function<bool()>& work) {
    const pid_t child = fork();
    require(child >= 0, "cannot create a process");
    if (child > 0) {
        return child;
    }
    try {
        _exit(work() ? 0 : 1);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "aza-kiosk: launcher: %s\n", error.what());
        _exit(2);
    }
}

bool wait_until(std::chrono::milliseconds limit, const std::function<bool()>& condition) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (!condition()) {
        if (std::chrono::steady_clock::now() >= deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return true;
}

bool wait_for_exit(pid_t child, std::chrono::milliseconds limit) {
    return wait_until(limit, [child] { return waitpid(child, nullptr, WNOHANG) != 0; });
}

}  // namespace aza::launcher
