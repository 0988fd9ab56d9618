#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace aza::launcher {

/// An account of the operating system.
struct User {
    std::string name;
    uid_t id;
    gid_t group;
    std::filesystem::path home;
    std::vector<gid_t> further_groups;

    /// These change only what the kiosk's processes get, and ignore a group that the machine lacks.
    void join(const char* group_name);
    void leave(const char* group_name);
};

/// Throws BadInput, naming `setting`, if there is no such user or it is root.
User find_user(const std::string& setting, const std::string& name);
bool user_exists(const std::string& name);

/// Gives up root for good: not even a set-user-ID program brings it back.
void become(const User& user);

/// What `work` returns in a child that runs as `user`.
bool run_as(const User& user, const std::function<bool()>& work);

}  // namespace aza::launcher
