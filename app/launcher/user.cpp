#include "app/launcher/user.hpp"

#include <grp.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "app/launcher/start_problem.hpp"
#include "app/launcher/system.hpp"
#include "core/crypto/secret.hpp"

namespace aza::launcher {

void User::join(const char* group_name) {
    if (const struct group* entry = getgrnam(group_name)) {
        further_groups.push_back(entry->gr_gid);
    }
}

void User::leave(const char* group_name) {
    if (const struct group* entry = getgrnam(group_name)) {
        std::erase(further_groups, entry->gr_gid);
    }
}

bool user_exists(const std::string& name) {
    return getpwnam(name.c_str()) != nullptr;
}

User find_user(const std::string& setting, const std::string& name) {
    const passwd* entry = getpwnam(name.c_str());
    if (entry == nullptr) {
        throw StartProblem(StartProblem::Kind::users,
                           setting + ": there is no user '" + name + "' on this machine");
    }
    if (entry->pw_uid == 0 || entry->pw_gid == 0) {
        throw StartProblem(StartProblem::Kind::users, setting + " must not be root, nor have root's group");
    }
    User user{name, entry->pw_uid, entry->pw_gid, entry->pw_dir};
    int count = 0;
    while (getgrouplist(name.c_str(), user.group, user.further_groups.data(), &count) < 0) {
        user.further_groups.resize(static_cast<std::size_t>(count));
    }
    return user;
}

void become(const User& user) {
    require(setgroups(user.further_groups.size(), user.further_groups.data()) == 0 &&
                setresgid(user.group, user.group, user.group) == 0 &&
                setresuid(user.id, user.id, user.id) == 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0,
            "cannot become " + user.name);
    // Secure bits can make capabilities outlast the change.
    if (setuid(0) == 0) {
        throw std::runtime_error("root's rights cannot be given up");
    }
    protect_process_memory();
}

bool run_as(const User& user, const std::function<bool()>& work) {
    const pid_t child = fork_to([&] {
        become(user);
        return work();
    });
    int status = 0;
    require(waitpid(child, &status, WUNTRACED) == child, "cannot wait for a process");
    // The user's other processes may stop the child, which must not hold up the caller.
    if (WIFSTOPPED(status)) {
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace aza::launcher
