#include "app/launcher/workspace.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "app/launcher/authority.hpp"
#include "app/launcher/system.hpp"
#include "core/base/fault.hpp"

namespace aza::launcher {
namespace {

namespace fs = std::filesystem;

/// Root's, and passable but not listable, whatever the umask.
void make_passage(const fs::path& folder) {
    fs::create_directory(folder);
    fs::permissions(folder, fs::perms{0711});
}

/// Starts as root's alone, so that nobody can interfere while it is filled.
fs::path make_private_folder(const fs::path& folder) {
    require(mkdir(folder.c_str(), 0700) == 0, "cannot create " + folder.string());
    return folder;
}

void give_to(const User& user, const fs::path& folder) {
    const auto give = [&user](const fs::path& path) {
        require(lchown(path.c_str(), user.id, user.group) == 0, "cannot hand over " + path.string());
    };
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        give(entry.path());
    }
    give(folder);
}

bool is_owned_by(const User& user, const fs::path& path) {
    struct stat status {};
    return lstat(path.c_str(), &status) == 0 && status.st_uid == user.id;
}

Variables variables_for(const User& user, const fs::path& home, const fs::path& runtime) {
    return {{"USER", user.name},
            {"LOGNAME", user.name},
            {"HOME", home},
            {"XDG_RUNTIME_DIR", runtime},
            {"XAUTHORITY", runtime / "Xauthority"}};
}

}  // namespace

Workspace::Workspace(Separation users, fs::path home_template)
    : users_(std::move(users)),
      home_template_(std::move(home_template)),
      folder_(fs::path("/run/aza-kiosk") / users_.application.name) {
    make_passage(folder_.parent_path());
    make_passage(folder_);
    lock_.reset(open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    require(static_cast<bool>(lock_), "cannot open " + folder_.string());
    // The launcher of a kiosk that has just crashed may still be clearing up.
    if (!wait_until(std::chrono::seconds(2), [this] { return flock(lock_.get(), LOCK_EX | LOCK_NB) == 0; })) {
        throw BadInput("app_user: another kiosk is running with " + users_.application.name);
    }
    kill_application_user();
    remove_all();
}

Variables Workspace::furnish_window() const {
    const User& user = users_.kiosk;
    const fs::path runtime = make_private_folder(folder_ / "window");
    export_authority(runtime / "Xauthority");
    give_to(user, runtime);

    // libpq looks for its password file and certificates in the real home.
    Variables variables = variables_for(user, is_owned_by(user, user.home) ? user.home : runtime, runtime);
    variables["XDG_CACHE_HOME"] = runtime / "cache";
    return variables;
}

Variables Workspace::furnish_application() const {
    make_passage(folder_ / "application");
    std::string name = folder_ / "application" / "XXXXXX";
    require(mkdtemp(name.data()) != nullptr, "cannot create " + name);
    const fs::path home = make_private_folder(name + "/home");
    const fs::path runtime = make_private_folder(name + "/run");

    Variables variables = variables_for(users_.application, home, runtime);
    variables["TMPDIR"] = make_private_folder(name + "/tmp");
    fs::copy(fs::canonical(home_template_), home,
             fs::copy_options::recursive | fs::copy_options::copy_symlinks);
    export_authority(runtime / "Xauthority");
    give_to(users_.application, name);
    return variables;
}

void Workspace::kill_application_user() const {
    // One call reaches all of a user's processes at once, so that forking is no escape.
    const auto kill_own = [] { return kill(-1, SIGKILL) == 0 || errno == ESRCH; };
    if (!wait_until(std::chrono::seconds(2), [&] { return run_as(users_.application, kill_own); })) {
        throw std::runtime_error("cannot end the processes of " + users_.application.name);
    }
}

void Workspace::remove_application_files() const {
    fs::remove_all(folder_ / "application");
    for (const char* shared : {"/tmp", "/var/tmp", "/dev/shm", "/run/lock"}) {
        if (!fs::is_directory(shared)) {
            continue;
        }
        for (const auto& entry : fs::directory_iterator(shared)) {
            if (is_owned_by(users_.application, entry.path())) {
                fs::remove_all(entry.path());
            }
        }
    }
}

void Workspace::remove_all() const {
    remove_application_files();
    fs::remove_all(folder_ / "window");
}

}  // namespace aza::launcher
