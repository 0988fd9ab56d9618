#include "app/admin/data_owner.hpp"

#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>

#include <cstdlib>

#include "core/base/fault.hpp"
#include "core/base/files.hpp"

namespace aza::admin {
namespace {

struct SystemUser {
    uid_t id = 0;
    gid_t group = 0;
    std::string name;
    std::string home;
};

SystemUser system_user(const passwd& entry) {
    return {entry.pw_uid, entry.pw_gid, entry.pw_name, entry.pw_dir};
}

SystemUser configured_kiosk_user(const std::string& name) {
    const passwd* entry = ::getpwnam(name.c_str());
    if (entry == nullptr || entry->pw_uid == 0) {
        throw BadInput("'kiosk_user' must name a user of this system other than root, but is '" + name + "'");
    }
    return system_user(*entry);
}

/// The umask is for data; the folders above a new one must let its owner through.
void make_reachable_folder(const std::filesystem::path& folder) {
    const mode_t mask = ::umask(0022);
    std::error_code reported_below;
    std::filesystem::create_directories((folder / "").parent_path().parent_path(), reported_below);
    ::umask(mask);
    make_private_folder(folder);
}

/// Root's folder becomes the user's only while it holds no data and nothing foreign, so that a slip in --data
/// cannot give away /etc.
void hand_over_new_folder(const std::filesystem::path& folder, const SystemUser& user) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.path().filename() != "config.json") {
            return;
        }
    }
    if (::lchown((folder / "").parent_path().c_str(), user.id, user.group) != 0) {
        throw_file_error("hand over", folder);
    }
}

}  // namespace

DataOwner::DataOwner(const Settings& settings, Folder folder) {
    if (::geteuid() != 0) {
        return;
    }
    const auto& path = settings.data_folder;
    SystemUser user = settings.kiosk_user.empty() ? SystemUser() : configured_kiosk_user(settings.kiosk_user);
    struct stat status {};
    if (user.id != 0 && folder == Folder::create) {
        if (!name_exists(path)) {
            make_reachable_folder(path);
            made_folder_ = path;
        }
        if (::stat(path.c_str(), &status) == 0 && status.st_uid == 0) {
            hand_over_new_folder(path, user);
        }
    }
    if (::stat(path.c_str(), &status) == 0 && status.st_uid != user.id) {
        if (user.id != 0) {
            throw Fault(
                Fault::Kind::storage,
                "the data folder does not belong to kiosk_user; if it is the right one, run: chown -R " +
                    user.name + ": " + path.string());
        }
        const passwd* entry = ::getpwuid(status.st_uid);
        constexpr gid_t no_group = 65534;
        user = entry != nullptr ? system_user(*entry) : SystemUser{status.st_uid, no_group, "", path};
    }
    if (user.id == 0) {
        return;
    }

    root_group_ = ::getegid();
    root_groups_.resize(static_cast<std::size_t>(::getgroups(0, nullptr)));
    if (::getgroups(static_cast<int>(root_groups_.size()), root_groups_.data()) < 0 ||
        ::initgroups(user.name.c_str(), user.group) != 0 || ::setegid(user.group) != 0 ||
        ::seteuid(user.id) != 0) {
        throw_file_error("act as the owner of", path);
    }
    switched_ = true;
    // libpq looks there for its passfile and certificates, as it does in the kiosk.
    ::setenv("HOME", user.home.c_str(), 1);
    protect_process_memory();
}

DataOwner::~DataOwner() {
    if (switched_ && (::seteuid(0) != 0 || ::setegid(root_group_) != 0 ||
                      ::setgroups(root_groups_.size(), root_groups_.data()) != 0)) {
        std::abort();
    }
    if (!made_folder_.empty()) {
        ::rmdir(made_folder_.c_str());
    }
}

}  // namespace aza::admin
