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
#include <sstream>
#include <utility>

#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

struct ProcessStatus {
    pid_t id = 0;
    pid_t parent = 0;
};

std::optional<ProcessStatus> read_status(const std::filesystem::path& folder) {
    std::ostringstream content;
    content << std::ifstream(folder / "stat").rdbuf();
    const std::string text = content.str();
    // The second field is a name in brackets, which may itself hold brackets and line breaks.
    std::istringstream after_name(text.substr(text.rfind(')') + 1));
    ProcessStatus status;
    if (char state = 0; std::istringstream(text) >> status.id && after_name >> state >> status.parent) {
        return status;
    }
    return std::nullopt;
}

}  // namespace

std::vector<pid_t> living_descendants(const std::set<pid_t>& spared) {
    pid_t reaped = 0;
    do {
        reaped = waitpid(-1, nullptr, WNOHANG);
    } while (reaped > 0);
    if (reaped < 0) {
        return {};
    }
    std::map<pid_t, std::vector<pid_t>> children;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        if (entry.path().filename().string().find_first_not_of("0123456789") != std::string::npos) {
            continue;
        }
        if (const auto status = read_status(entry.path()); status && !spared.contains(status->id)) {
            children[status->parent].push_back(status->id);
        }
    }
    std::vector<pid_t> found = children[getpid()];
    for (std::size_t index = 0; index < found.size(); ++index) {
        const std::vector<pid_t> next = std::exchange(children[found[index]], {});
        found.insert(found.end(), next.begin(), next.end());
    }
    return found;
}

Supervisor::Supervisor(const char* name) {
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

bool Supervisor::wait(const std::vector<int>& descriptors,
                      std::optional<std::chrono::milliseconds> limit) const {
    std::vector<pollfd> watched{{signals_.get(), POLLIN, 0}};
    for (const int descriptor : descriptors) {
        watched.push_back({descriptor, POLLIN, 0});
    }
    if (poll(watched.data(), watched.size(), limit ? static_cast<int>(limit->count()) : -1) < 0 &&
        errno != EINTR) {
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

void ask_descendants_to_end(std::chrono::milliseconds grace, const std::set<pid_t>& spared) {
    for (const pid_t process : living_descendants(spared)) {
        kill(process, SIGTERM);
    }
    wait_until(grace, [&] { return living_descendants(spared).empty(); });
}

void kill_descendants(const std::set<pid_t>& spared) {
    const bool gone = wait_until(std::chrono::seconds(30), [&] {
        const std::vector<pid_t> processes = living_descendants(spared);
        for (const pid_t process : processes) {
            // A signal to a group also reaches members that were forked after the list was read.
            if (const pid_t group = getpgid(process); group > 1 && getsid(process) != getsid(0)) {
                kill(-group, SIGKILL);
            }
            kill(process, SIGKILL);
        }
        return processes.empty();
    });
    if (!gone) {
        throw std::runtime_error("a process of the application does not end");
    }
}

}  // namespace aza::launcher
