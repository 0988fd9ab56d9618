// Guarantee: a program inherits no descriptor, variable or signal state that is not named here.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "app/launcher/requirements.hpp"
#include "app/launcher/user.hpp"
#include "core/crypto/secret.hpp"

namespace aza::launcher {

using Variables = std::map<std::string, std::string>;

struct Program {
    std::vector<std::string> command;
    /// Nothing for the caller's own.
    std::optional<User> user;
    Variables variables;
    /// "NAME=value", for a variable that must leave no copy on the heap.
    const Secret* secret_variable = nullptr;
    /// Empty for the caller's own.
    std::filesystem::path working_folder;
    std::optional<mode_t> umask;
    /// They become 3, 4 and so on.
    std::vector<int> descriptors;
    /// They are sockets to serve, passed as systemd passes them.
    bool listens = false;
    /// For standard output and error, instead of the kiosk's log.
    int output = -1;
    /// Makes it the first choice when the kernel has to kill for memory.
    bool expendable = false;
};

/// Starts it in a session of its own, to be killed when the caller ends. Throws, with the program's name and
/// the cause, unless it was executed.
pid_t spawn(const Program& program);

/// Whether it is in one of the system's folders for programs.
bool is_installed(const std::string& program);

}  // namespace aza::launcher
