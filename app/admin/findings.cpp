#include "app/admin/findings.hpp"

#include <pwd.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "core/store/open_store.hpp"
#include "core/store/postgres_address.hpp"

namespace aza::admin {
namespace {

using Level = Finding::Level;

bool is_runnable(const std::string& program) {
    const auto runnable = [](const std::filesystem::path& path) {
        std::error_code unknown;
        return ::access(path.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(path, unknown);
    };
    if (program.find('/') != std::string::npos) {
        return runnable(program);
    }
    const char* path = std::getenv("PATH");
    std::istringstream folders(path == nullptr ? "/usr/bin:/bin" : path);
    for (std::string folder; std::getline(folders, folder, ':');) {
        if (runnable(std::filesystem::path(folder) / program)) {
            return true;
        }
    }
    return false;
}

void check_program(const std::string& key, const std::vector<std::string>& command, Findings& findings) {
    if (!command.empty() && !is_runnable(command.front())) {
        findings.push_back({Level::problem, "settings",
                            "The program '" + command.front() + "' of '" + key + "' cannot be run.",
                            "Install it, or give its full path."});
    }
}

void check_system_users(const Settings& settings, Findings& findings) {
    if (settings.kiosk_user.empty() && settings.app_user.empty()) {
        return;
    }
    for (const std::string& name : {settings.kiosk_user, settings.app_user}) {
        const passwd* entry = ::getpwnam(name.c_str());
        if (!name.empty() && (entry == nullptr || entry->pw_uid == 0)) {
            findings.push_back({Level::problem, "settings",
                                "The system user '" + name + "' is missing, or is root.",
                                "Name another, or run: adduser --system --group " + name});
        }
    }
    if (settings.kiosk_user.empty() || settings.app_user.empty() ||
        settings.kiosk_user == settings.app_user) {
        findings.push_back({Level::problem, "settings",
                            "'kiosk_user' and 'app_user' are not two different users.",
                            "Set both, so that the application cannot read the site key."});
    }
    struct stat status {};
    const std::string file = settings.config_file;
    if (::stat(file.c_str(), &status) == 0 && (status.st_uid != 0 || (status.st_mode & 0022) != 0)) {
        findings.push_back({Level::problem, "settings", "Others than root can change " + file + ".",
                            "Run: chown root: " + file + " && chmod go-w " + file});
    }
}

void check_database_address(const std::string& uri, Findings& findings) {
    PostgresOptions options = parse_postgres_uri(uri);
    if (options.contains("password")) {
        findings.push_back({Level::warning, "settings", "The database password stands in the configuration.",
                            "Move it to a file of mode 0600, and name that with ?passfile= in 'database'."});
    }
    bool remote = false;
    for (PostgresOptions& each : split_by_host(options)) {
        const std::string& host = each["hostaddr"].empty() ? each["host"] : each["hostaddr"];
        remote = remote || !(host.empty() || host[0] == '/' || host == "localhost" || host == "127.0.0.1" ||
                             host == "::1");
    }
    if (remote && options["sslmode"] != "verify-full") {
        findings.push_back({Level::warning, "settings", "The database server's identity is not checked.",
                            "Add sslmode=verify-full and sslrootcert=FILE to 'database'."});
    }
}

void check_private(const std::filesystem::path& path, uid_t owner, const std::string& owner_name,
                   Findings& findings) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) {
        return;
    }
    const std::string name = path;
    const bool folder = S_ISDIR(status.st_mode);
    if (status.st_uid != owner) {
        findings.push_back({Level::problem, "permissions", name + " does not belong to " + owner_name + ".",
                            "Run: chown -h " + owner_name + ": " + name});
    }
    if ((status.st_mode & 0077) != 0) {
        // Others may look into the folder without harm, as long as they cannot change it.
        findings.push_back({folder && (status.st_mode & 0022) == 0 ? Level::warning : Level::problem,
                            "permissions", name + " is open to other users.",
                            (folder ? "Run: chmod 700 " : "Run: chmod 600 ") + name});
    }
    if ((status.st_mode & S_IWUSR) == 0 && path.filename() != "site.key") {
        findings.push_back(
            {Level::problem, "permissions", name + " is read-only.", "Run: chmod u+w " + name});
    }
}

/// The type of the file system that holds a path, such as "nfs4", if it is reached over a network.
std::string network_file_system(const std::filesystem::path& path) {
    constexpr std::string_view remote_types =
        " nfs nfs4 cifs smb3 smbfs 9p afs ceph glusterfs lustre vboxsf vmhgfs-fuse virtiofs sshfs rclone s3fs"
        " gvfsd-fuse davfs ceph-fuse smbnetfs ";
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) {
        return "";
    }
    const std::string wanted =
        std::to_string(major(status.st_dev)) + ":" + std::to_string(minor(status.st_dev));
    std::ifstream mounts("/proc/self/mountinfo");
    // A line is "ID PARENT DEVICE ... - TYPE SOURCE OPTIONS".
    for (std::string line; std::getline(mounts, line);) {
        std::string skipped;
        std::string device;
        std::string type;
        std::string source;
        std::istringstream(line) >> skipped >> skipped >> device;
        std::istringstream(line.substr(line.find(" - ") + 3)) >> type >> source;
        std::string name = type.substr(type.find('.') + 1);
        if (device == wanted && (remote_types.find(" " + name + " ") != std::string_view::npos ||
                                 source.find("://") != std::string::npos)) {
            return name;
        }
    }
    return "";
}

void check_local_disk(const Settings& settings, Findings& findings) {
    for (const auto& path : {settings.data_folder, sqlite_file(settings.data_folder)}) {
        if (const std::string type = network_file_system(path); !type.empty()) {
            findings.push_back(
                {Level::warning, "disk",
                 path.string() + " is on a network share (" + type +
                     "), where SQLite's locks fail and the store can be damaged.",
                 "Move the data folder to a local disk. Terminals share accounts through PostgreSQL."});
            return;
        }
    }
}

}  // namespace

void check_settings(const Settings& settings, Findings& findings) {
    findings.push_back({Level::ok, "settings",
                        settings.config_file.empty() ? "There is no config.json, so the defaults apply."
                                                     : "Read " + settings.config_file.string() + "."});
    if (!settings.policy.two_factor_enabled) {
        findings.push_back({Level::warning, "settings",
                            "AZA_2FA_ENABLED is off: a password alone signs anyone in here.",
                            "Remove AZA_2FA_ENABLED from the environment."});
    }
    check_program("app_command", settings.app_command, findings);
    check_program("print_command", settings.print_command, findings);
    check_system_users(settings, findings);
    if (!settings.database.empty()) {
        check_database_address(settings.database, findings);
    }
}

void check_data_files(const Settings& settings, Findings& findings) {
    const auto& folder = settings.data_folder;
    struct stat status {};
    if (::stat(folder.c_str(), &status) != 0) {
        return;
    }
    const passwd* entry =
        settings.kiosk_user.empty() ? ::getpwuid(status.st_uid) : ::getpwnam(settings.kiosk_user.c_str());
    const uid_t owner = entry == nullptr ? status.st_uid : entry->pw_uid;
    const std::string owner_name = entry == nullptr ? std::to_string(owner) : entry->pw_name;
    const std::size_t before = findings.size();
    check_private(folder, owner, owner_name, findings);
    std::error_code unknown;
    for (const auto& file : std::filesystem::directory_iterator(folder, unknown)) {
        const std::string name = file.path().filename();
        if (name.starts_with("site.key") || name.starts_with("kiosk.db") || name.starts_with("journal-") ||
            name.starts_with("instance-") || name == "audit.note") {
            check_private(file.path(), owner, owner_name, findings);
        }
    }
    if (findings.size() == before) {
        findings.push_back({Level::ok, "permissions",
                            "Only " + owner_name + " can reach the data in " + folder.string() + "."});
    }
    if (settings.database.empty()) {
        check_local_disk(settings, findings);
    }
    if (const auto space = std::filesystem::space(folder, unknown);
        !unknown && space.available < 100'000'000) {
        findings.push_back({Level::warning, "disk",
                            "Less than 100 MB is free, and a full disk lets nobody in.",
                            "Free some space under " + folder.string() + "."});
    }
}

}  // namespace aza::admin
