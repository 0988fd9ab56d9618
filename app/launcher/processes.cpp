#include "app/launcher/processes.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <sstream>
#include <vector>

#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

struct ProcessStatus {
    pid_t id = 0;
    char state = 0;
    pid_t parent = 0;
};

std::optional<ProcessStatus> read_status(const std::filesystem::path& folder) {
    std::ostringstream content;
    content << std::ifstream(folder / "stat").rdbuf();
    const std::string text = content.str();
    // The second field is a name in brackets, which may itself hold brackets and line breaks.
    std::istringstream after_name(text.substr(text.rfind(')') + 1));
    ProcessStatus status;
    if (std::istringstream(text) >> status.id && after_name >> status.state >> status.parent) {
        return status;
    }
    return std::nullopt;
}

void signal_descendants(int signal) {
    std::map<pid_t, std::vector<pid_t>> children;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        if (entry.path().filename().string().find_first_not_of("0123456789") != std::string::npos) {
            continue;
        }
        if (const auto status = read_status(entry.path())) {
            children[status->parent].push_back(status->id);
        }
    }
    for (std::vector<pid_t> parents{getpid()}; !parents.empty();) {
        const std::vector<pid_t> found = std::move(children[parents.back()]);
        parents.pop_back();
        for (const pid_t child : found) {
            // A signal to a group also reaches members that were forked after the list was read.
            const pid_t group = signal == SIGKILL ? getpgid(child) : -1;
            if (group > 1 && getsid(child) != getsid(0)) {
                kill(-group, signal);
            }
            kill(child, signal);
            parents.push_back(child);
        }
    }
}

/// True when no child is left, and so no descendant.
bool reap_children() {
    pid_t child = 0;
    do {
        child = waitpid(-1, nullptr, WNOHANG);
    } while (child > 0);
    return child < 0;
}

}  // namespace

Guard::Guard(const char* name) {
    sigset_t all{};
    sigfillset(&all);
    sigset_t wanted{};
    sigemptyset(&wanted);
    for (const int signal : {SIGCHLD, SIGTERM, SIGINT, SIGHUP, SIGQUIT}) {
        sigaddset(&wanted, signal);
    }
    signals_.reset(signalfd(-1, &wanted, SFD_CLOEXEC | SFD_NONBLOCK));
    require(signals_ && sigprocmask(SIG_SETMASK, &all, nullptr) == 0 && setpgid(0, 0) == 0 &&
                prctl(PR_SET_CHILD_SUBREAPER, 1) == 0 && prctl(PR_SET_NAME, name) == 0,
            "cannot guard the application");
}

bool Guard::wait(std::initializer_list<int> channels, bool briefly) const {
    std::vector<pollfd> watched{{signals_.get(), POLLIN, 0}};
    for (const int channel : channels) {
        watched.push_back({channel, POLLIN, 0});
    }
    if (poll(watched.data(), watched.size(), briefly ? 250 : -1) < 0 && errno != EINTR) {
        return false;
    }
    signalfd_siginfo signal{};
    while (read(signals_.get(), &signal, sizeof signal) > 0) {
        if (signal.ssi_signo != SIGCHLD) {
            return false;
        }
    }
    return true;
}

bool is_stopped(pid_t process) {
    const auto status = read_status("/proc/" + std::to_string(process));
    return status && status->state == 'T';
}

void ask_descendants_to_end(std::chrono::milliseconds grace) {
    if (!reap_children()) {
        signal_descendants(SIGTERM);
        wait_until(grace, reap_children);
    }
}

void kill_descendants() {
    const bool gone = reap_children() || wait_until(std::chrono::seconds(5), [] {
                          signal_descendants(SIGKILL);
                          return reap_children();
                      });
    if (!gone) {
        throw std::runtime_error("a process of the application does not end");
    }
}

}  // namespace aza::launcher
