#include "app/launcher/application.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>

#include "app/launcher/processes.hpp"
#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

/// Root's environment is none of another user's business, so only display, locale and proxy pass there.
bool is_inherited(const std::string& name, bool separated) {
    if (!separated) {
        return !name.starts_with("PG") && name != "AZA_TICKET";
    }
    return name == "DISPLAY" || name == "TZ" || name.starts_with("LANG") || name.starts_with("LC_") ||
           name.ends_with("_proxy") || name.ends_with("_PROXY");
}

void replace_environment(Variables variables, bool separated) {
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view text = *entry;
        const std::string name(text.substr(0, text.find('=')));
        if (!name.empty() && name.size() < text.size() && is_inherited(name, separated)) {
            variables.emplace(name, text.substr(name.size() + 1));
        }
    }
    clearenv();
    for (const auto& [name, value] : variables) {
        require(setenv(name.c_str(), value.c_str(), 1) == 0, "cannot set " + name);
    }
}

void withhold_descriptors(bool separated) {
    const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        // Output goes to the kiosk's log, but not to root's terminal, which could be read through it.
        if (standard == STDIN_FILENO || (separated && isatty(standard) == 1)) {
            require(dup2(nothing.get(), standard) >= 0, "/dev/null");
        }
    }
    for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
        if (const int number = std::stoi(entry.path().filename()); number > STDERR_FILENO) {
            fcntl(number, F_SETFD, FD_CLOEXEC);
        }
    }
}

void reset_signals() {
    for (int signal = 1; signal < NSIG; ++signal) {
        std::signal(signal, SIG_DFL);
    }
    sigset_t none{};
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
}

/// Unlike execvp, this never hands a file that it cannot execute to a shell.
void execute_from_path(const std::vector<std::string>& command) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (const std::string& argument : command) {
        arguments.push_back(const_cast<char*>(argument.c_str()));
    }
    arguments.push_back(nullptr);

    std::string program = command.front();
    if (program.find('/') == std::string::npos) {
        const char* path = std::getenv("PATH");
        std::istringstream folders(path == nullptr ? "/usr/bin:/bin" : path);
        do {
            std::string folder;
            errno = ENOENT;
            require(static_cast<bool>(std::getline(folders, folder, ':')), command.front());
            program = folder + "/" + command.front();
        } while (access(program.c_str(), X_OK) != 0);
    }
    execv(program.c_str(), arguments.data());
    require(false, command.front());
}

}  // namespace

void Application::execute(const HandOver& hand_over, Variables variables) const {
    const pid_t keeper = getppid();
    require(setsid() >= 0, "cannot start a session");
    withhold_descriptors(workspace.has_value());
    if (workspace) {
        become(workspace->users().application);
        std::filesystem::current_path(variables.at("HOME"));
        variables["PATH"] = "/usr/local/bin:/usr/bin:/bin";
    }
    // The last resort, should launcher and keeper be killed together. A change of user would clear it.
    require(prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == keeper, "the keeper has gone");

    variables["AZA_USER"] = hand_over.user;
    variables["AZA_USER_NAME"] = hand_over.name;
    variables["AZA_TERMINAL"] = terminal;
    replace_environment(std::move(variables), workspace.has_value());
    // putenv makes no copy.
    Secret ticket("AZA_TICKET=");
    ticket.append(hand_over.ticket);
    require(putenv(reinterpret_cast<char*>(ticket.data())) == 0, "cannot set AZA_TICKET");

    reset_signals();
    execute_from_path(command);
}

void Application::sweep() const {
    if (workspace) {
        workspace->kill_application_user();
    }
    kill_descendants();
    if (workspace) {
        workspace->remove_application_files();
    }
}

}  // namespace aza::launcher
