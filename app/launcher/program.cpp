#include "app/launcher/program.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

constexpr int first_passed_descriptor = 3;

void replace_environment(const Program& program) {
    Variables variables = program.variables;
    if (program.listens) {
        variables["LISTEN_FDS"] = std::to_string(program.descriptors.size());
        variables["LISTEN_PID"] = std::to_string(getpid());
    }
    clearenv();
    for (const auto& [name, value] : variables) {
        require(setenv(name.c_str(), value.c_str(), 1) == 0, "cannot set " + name);
    }
    // putenv makes no copy.
    require(program.secret_variable == nullptr ||
                putenv(const_cast<char*>(program.secret_variable->c_str())) == 0,
            "cannot set a variable");
}

/// A copy above the numbers that the passed descriptors are about to take.
int out_of_the_way(int descriptor, const Program& program) {
    const int copy = fcntl(descriptor, F_DUPFD_CLOEXEC,
                           first_passed_descriptor + static_cast<int>(program.descriptors.size()));
    require(copy >= 0, "cannot pass a descriptor");
    return copy;
}

void arrange_descriptors(const Program& program) {
    {
        const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
        require(dup2(nothing.get(), STDIN_FILENO) >= 0, "/dev/null");
        for (const int standard : {STDOUT_FILENO, STDERR_FILENO}) {
            // Output goes to the kiosk's log, but not to root's terminal, which could be read through it.
            const bool exposed = program.user && isatty(standard) == 1;
            const int target = program.output >= 0 ? program.output : exposed ? nothing.get() : standard;
            require(dup2(target, standard) >= 0, "cannot redirect the output");
        }
    }
    for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
        if (const int number = std::stoi(entry.path().filename()); number > STDERR_FILENO) {
            fcntl(number, F_SETFD, FD_CLOEXEC);
        }
    }
    std::vector<int> copies;
    copies.reserve(program.descriptors.size());
    for (const int descriptor : program.descriptors) {
        copies.push_back(out_of_the_way(descriptor, program));
    }
    int target = first_passed_descriptor;
    for (const int copy : copies) {
        require(dup2(copy, target++) >= 0, "cannot pass a descriptor");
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

/// Empty if it is in none of the folders.
std::string find_in_path(const std::string& program, const char* path) {
    std::istringstream folders(path == nullptr ? system_path : path);
    for (std::string file; std::getline(folders, file, ':');) {
        file.append("/").append(program);
        if (access(file.c_str(), X_OK) == 0) {
            return file;
        }
    }
    return {};
}

/// Unlike execvp, this never hands a file that it cannot execute to a shell.
void execute_from_path(const std::vector<std::string>& command) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (const std::string& argument : command) {
        arguments.push_back(const_cast<char*>(argument.c_str()));
    }
    arguments.push_back(nullptr);

    const std::string& name = command.front();
    const std::string file =
        name.find('/') == std::string::npos ? find_in_path(name, std::getenv("PATH")) : name;
    execv(file.c_str(), arguments.data());
    require(false, name);
}

void execute(const Program& program, pid_t caller) {
    require(setsid() >= 0, "cannot start a session");
    arrange_descriptors(program);
    if (program.expendable) {
        std::ofstream("/proc/self/oom_score_adj") << 300;
    }
    if (program.user) {
        become(*program.user);
    }
    if (!program.working_folder.empty()) {
        std::filesystem::current_path(program.working_folder);
    }
    if (program.umask) {
        umask(*program.umask);
    }
    // The last resort, should launcher and keeper be killed together. A change of user would clear it.
    require(prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == caller, "the keeper has gone");
    replace_environment(program);
    reset_signals();
    execute_from_path(program.command);
}

}  // namespace

pid_t spawn(const Program& program) {
    auto [failure, child_end] = open_pipe();
    const pid_t caller = getpid();
    const pid_t child = fork_to([&, end = child_end.get()] {
        const int answer = out_of_the_way(end, program);
        try {
            execute(program, caller);
        } catch (const std::exception& error) {
            const std::string_view cause = error.what();
            return write(answer, cause.data(), cause.size()) < 0;
        }
        return false;
    });
    child_end.reset();
    // An exec closes the pipe unwritten.
    std::array<char, 512> cause{};
    if (const ssize_t size = read(failure.get(), cause.data(), cause.size()); size > 0) {
        waitpid(child, nullptr, 0);
        throw std::runtime_error(std::string(cause.data(), static_cast<std::size_t>(size)));
    }
    return child;
}

bool is_installed(const std::string& program) {
    return !find_in_path(program, system_path).empty();
}

}  // namespace aza::launcher
