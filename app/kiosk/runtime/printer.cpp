#include "app/kiosk/runtime/printer.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <iostream>
#include <thread>

#include "core/base/descriptor.hpp"

namespace aza::kiosk {
namespace {

/// Spooling is quick, and revocations go unseen while the worker waits here.
constexpr std::chrono::seconds print_time_limit{8};

/// Without the signals that the kiosk blocks or ignores, and in a group that can be ended as a whole.
posix_spawnattr_t ordinary_start() {
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
    return attributes;
}

bool ends_well(pid_t process) {
    const auto deadline = std::chrono::steady_clock::now() + print_time_limit;
    int status = -1;
    while (waitpid(process, &status, WNOHANG) == 0) {
        if (std::chrono::steady_clock::now() > deadline) {
            kill(-process, SIGKILL);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds{10});
    }
    if (WIFSIGNALED(status)) {
        std::cerr << "aza-kiosk: print_command was killed, or took too long\n";
    } else if (status != 0) {
        std::cerr << "aza-kiosk: print_command ended with status " << WEXITSTATUS(status) << '\n';
    }
    return status == 0;
}

}  // namespace

bool print(std::vector<std::string> command, const Secret& sheet) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        return false;
    }
    const Descriptor reading(ends[0]);
    // A sheet is far smaller than a pipe's buffer, so it can be written before anyone reads.
    if (write(Descriptor(ends[1]).get(), sheet.data(), sheet.size()) != static_cast<ssize_t>(sheet.size())) {
        return false;
    }

    std::vector<char*> arguments(command.size() + 1);
    std::transform(command.begin(), command.end(), arguments.begin(),
                   [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, reading.get(), STDIN_FILENO);
    // The kiosk's output may be a log, and the command may echo what it read.
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    posix_spawnattr_t attributes = ordinary_start();
    pid_t process = 0;
    const int error =
        posix_spawnp(&process, arguments.front(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        std::cerr << "aza-kiosk: print_command: " << command.front() << ": " << std::strerror(error) << '\n';
        return false;
    }
    return ends_well(process);
}

}  // namespace aza::kiosk
