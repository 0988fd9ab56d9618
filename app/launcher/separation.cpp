#include "app/launcher/separation.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <set>

#include "app/launcher/start_problem.hpp"

namespace aza::launcher {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_users(const std::string& cause) {
    throw StartProblem(StartProblem::Kind::users, cause);
}

[[noreturn]] void refuse_path(const fs::path& path, const std::string& cause) {
    throw StartProblem(StartProblem::Kind::permissions, cause, path);
}

/// `tolerate_sticky` lets a folder like /tmp pass, in which nobody can replace what root owns.
void check_only_root_writes(const std::string& what, const fs::path& path, bool tolerate_sticky) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) {
        refuse_path(path, what + ": " + path.string() + ": " + std::strerror(errno));
    }
    const bool shared = (status.st_mode & (S_IWGRP | S_IWOTH)) != 0;
    const bool tolerated = tolerate_sticky && (status.st_mode & S_ISVTX) != 0;
    if (status.st_uid != 0 || (shared && !tolerated)) {
        refuse_path(path, what + ": with kiosk_user and app_user set, " + path.string() +
                              " must be owned by root and writable by nobody else");
    }
}

/// Whoever can write to a folder on the way, as named or behind links, can swap all that lies below it.
void check_root_controls(const std::string& what, const fs::path& path) {
    check_only_root_writes(what, path, false);
    for (const fs::path& spelling : {fs::absolute(path), fs::canonical(path)}) {
        bool tolerate_sticky = fs::is_directory(path);
        for (fs::path folder = spelling; folder.has_relative_path(); tolerate_sticky = true) {
            folder = folder.parent_path();
            check_only_root_writes(what, folder, tolerate_sticky);
        }
    }
}

bool is_closed_to(const User& user, const fs::path& path) {
    struct stat status {};
    // An owner can open whatever is closed.
    if (stat(path.c_str(), &status) == 0 && status.st_uid == user.id) {
        return false;
    }
    const fs::path absolute = fs::absolute(path);
    return run_as(user,
                  [&] { return access(absolute.c_str(), R_OK) != 0 && access(absolute.c_str(), X_OK) != 0; });
}

bool holds_password(const std::string& uri) {
    const std::size_t at = uri.find('@');
    const std::size_t scheme = uri.find("://");
    return uri.find("password=") != std::string::npos ||
           (at != std::string::npos && scheme != std::string::npos && uri.find(':', scheme + 1) < at);
}

void check_application_user(const Settings& settings, const User& user) {
    const char* caller = std::getenv("SUDO_UID");
    if (caller != nullptr && std::to_string(user.id) == caller) {
        refuse_users("app_user must not be your own account: all its processes end at sign-out");
    }
    if (!is_closed_to(user, settings.data_folder)) {
        refuse_path(settings.data_folder, "app_user can read the data folder " +
                                              settings.data_folder.string() +
                                              ": give it to kiosk_user, with mode 0700");
    }
    if (holds_password(settings.database) && !is_closed_to(user, settings.config_file)) {
        refuse_path(settings.config_file, "app_user can read the database's password in " +
                                              settings.config_file.string() + ": give the file mode 0600");
    }
}

}  // namespace

std::optional<User> find_display_user(const Settings& settings) {
    if (geteuid() != 0) {
        return std::nullopt;
    }
    const std::string own = settings.kiosk_user + "-display";
    User user = find_user("the displays' user", user_exists(own) ? own : "nobody");
    user.join("render");
    return user;
}

std::optional<Separation> check_separation(const Settings& settings) {
    if (settings.kiosk_user.empty() && settings.app_user.empty()) {
        return std::nullopt;
    }
    if (settings.kiosk_user.empty() || settings.app_user.empty()) {
        refuse_users("kiosk_user and app_user go together: set both or neither");
    }
    if (geteuid() != 0) {
        refuse_users("kiosk_user and app_user are set, so the kiosk must be started as root");
    }
    check_root_controls("the configuration", settings.config_file);

    Separation users{find_user("kiosk_user", settings.kiosk_user)};
    std::set<uid_t> taken{users.kiosk.id};
    if (!settings.app_command.empty() && !taken.insert(find_display_user(settings)->id).second) {
        refuse_users("the displays cannot run as kiosk_user: add the user " + settings.kiosk_user +
                     "-display");
    }
    for (int place = 1; place <= settings.policy.open_sessions; ++place) {
        User user = place == 1 ? find_user("app_user", settings.app_user)
                               : find_user("open_sessions", settings.app_user + "-" + std::to_string(place));
        if (!taken.insert(user.id).second) {
            refuse_users("kiosk_user, the displays' user and each app_user must be different users, and " +
                         user.name + " is not");
        }
        user.join("render");
        check_application_user(settings, user);
        // Only the application on the screen may use the sound devices.
        user.leave("audio");
        users.applications.push_back(std::move(user));
    }
    if (!settings.app_command.empty()) {
        check_root_controls("home_template", settings.home_template);
        if (!fs::is_directory(settings.home_template)) {
            refuse_path(settings.home_template,
                        "home_template: " + settings.home_template.string() + " is not a folder");
        }
    }
    return users;
}

}  // namespace aza::launcher
