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

/// Others can pass through it but not list it, whatever the umask.
fs::path make_passable_folder(const fs::path& folder) {
    fs::create_directory(folder);
    fs::permissions(folder, fs::perms{0711});
    return folder;
}

fs::path make_closed_folder(const fs::path& folder) {
    require(mkdir(folder.c_str(), 0700) == 0, "cannot create " + folder.string());
    return folder;
}

/// For a kiosk without the users. Root's own runtime folder is closed to the displays' user.
fs::path make_temporary_folder() {
    const char* runtime = geteuid() == 0 ? nullptr : std::getenv("XDG_RUNTIME_DIR");
    std::string name =
        fs::path(runtime != nullptr && access(runtime, W_OK) == 0 ? runtime : "/tmp") / "aza-kiosk.XXXXXX";
    require(mkdtemp(name.data()) != nullptr, "cannot create " + name);
    return make_passable_folder(name);
}

void give_to(const std::optional<User>& user, const fs::path& folder) {
    if (!user) {
        return;
    }
    const auto give = [&user](const fs::path& path) {
        require(lchown(path.c_str(), user->id, user->group) == 0, "cannot hand over " + path.string());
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

}  // namespace

Workspace::Workspace(Settings settings, std::optional<Separation> users)
    : settings_(std::move(settings)), users_(std::move(users)) {
    if (!settings_.app_command.empty()) {
        display_user_ = find_display_user(settings_);
    }
    if (!users_) {
        folder_ = make_temporary_folder();
        return;
    }
    folder_ = make_passable_folder(make_passable_folder("/run/aza-kiosk") / settings_.app_user);
    lock_.reset(open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    require(static_cast<bool>(lock_), "cannot open " + folder_.string());
    // The launcher of a kiosk that has just crashed may still be clearing up.
    if (!wait_until(std::chrono::seconds(2), [this] { return flock(lock_.get(), LOCK_EX | LOCK_NB) == 0; })) {
        throw BadInput("app_user: another kiosk is running with " + settings_.app_user);
    }
    for (Place place = 0; place < places(); ++place) {
        kill_application_user(place);
    }
    remove_all();
}

std::optional<User> Workspace::application_user(Place place) const {
    return users_ ? std::optional(users_->applications.at(place)) : std::nullopt;
}

Variables Workspace::create_window_folder() const {
    const User& user = users_.value().kiosk;
    const fs::path runtime = make_closed_folder(folder_ / "window");
    export_authority(runtime / "Xauthority");
    give_to(user, runtime);
    return {{"USER", user.name},
            {"LOGNAME", user.name},
            // libpq looks for its password file and certificates in the real home.
            {"HOME", is_owned_by(user, user.home) ? user.home : runtime},
            {"XDG_RUNTIME_DIR", runtime},
            {"XDG_CACHE_HOME", runtime / "cache"},
            {"XAUTHORITY", runtime / "Xauthority"}};
}

fs::path Workspace::create_display_folder(SessionId session) const {
    fs::path folder = make_closed_folder(make_passable_folder(session_folder(session)) / "display");
    export_authority(folder / "Xauthority");
    give_to(display_user_, folder);
    return folder;
}

fs::path Workspace::create_application_folder(SessionId session) const {
    fs::path folder = make_closed_folder(make_passable_folder(session_folder(session)) / "application");
    make_closed_folder(folder / "run");
    make_closed_folder(folder / "tmp");
    // Two applications in one home would share their cookies.
    if (users_ || places() > 1) {
        fs::copy(fs::canonical(settings_.home_template), make_closed_folder(folder / "home"),
                 fs::copy_options::recursive | fs::copy_options::copy_symlinks);
    }
    return folder;
}

void Workspace::hand_over_application_folder(SessionId session, Place place) const {
    give_to(application_user(place), session_folder(session) / "application");
}

void Workspace::kill_application_user(Place place) const {
    const std::optional<User> user = application_user(place);
    // One call reaches all of a user's processes at once, so that forking is no escape.
    const auto kill_own = [] { return kill(-1, SIGKILL) == 0 || errno == ESRCH; };
    if (user && !wait_until(std::chrono::seconds(2), [&] { return run_as(*user, kill_own); })) {
        throw std::runtime_error("cannot end the processes of " + user->name);
    }
}

void Workspace::remove_session(SessionId session, std::optional<Place> place) const {
    fs::remove_all(session_folder(session));
    if (place) {
        remove_temporary_files(*place);
    }
}

void Workspace::remove_all() const {
    if (!users_) {
        fs::remove_all(folder_);
        return;
    }
    for (const auto& entry : fs::directory_iterator(folder_)) {
        fs::remove_all(entry.path());
    }
    for (Place place = 0; place < places(); ++place) {
        remove_temporary_files(place);
    }
}

fs::path Workspace::session_folder(SessionId session) const {
    return folder_ / std::to_string(session);
}

void Workspace::remove_temporary_files(Place place) const {
    const std::optional<User> user = application_user(place);
    for (const char* shared : {"/tmp", "/var/tmp", "/dev/shm", "/run/lock"}) {
        if (!user || !fs::is_directory(shared)) {
            continue;
        }
        for (const auto& entry : fs::directory_iterator(shared)) {
            if (is_owned_by(*user, entry.path())) {
                fs::remove_all(entry.path());
            }
        }
    }
}

}  // namespace aza::launcher
