#include "app/common/findings.hpp"

#include <pwd.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/timex.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "app/launcher/requirements.hpp"
#include "core/store/open_store.hpp"
#include "core/store/postgres_address.hpp"

namespace aza {
namespace {

using Code = Finding::Code;
using Level = Finding::Level;

void check_second_factor(const Policy& policy, Findings& findings) {
    if (!policy.two_factor_enabled) {
        findings.push_back({Level::warning, "settings",
                            "AZA_2FA_ENABLED is off: a password alone signs anyone in here.",
                            "Remove AZA_2FA_ENABLED from the environment.", Code::second_factor_off});
    } else if (!policy.two_factor_required) {
        findings.push_back(
            {Level::warning, "settings",
             "No second factor is required: whoever has set none up gets in by password alone.",
             R"(Put "two_factor_required": true into the configuration, and leave AZA_2FA_REQUIRED unset.)",
             Code::second_factor_optional});
    }
}

void check_programs(const Settings& settings, Findings& findings) {
    const char* install = "Install it, or give its full path.";
    for (const launcher::StartProblem& problem : launcher::application_problems(settings)) {
        const bool address = problem.kind == launcher::StartProblem::Kind::address;
        findings.push_back(
            {Level::problem, "settings", problem.what(), address ? "Correct the configuration." : install,
             address ? Code::application_address_refused : Code::program_missing, problem.subject});
    }
    const std::vector<std::string>& print = settings.print_command;
    if (!print.empty() && launcher::find_program(print.front(), std::getenv("PATH")).empty()) {
        findings.push_back({Level::problem, "settings",
                            "The program '" + print.front() + "' of 'print_command' cannot be run.", install,
                            Code::program_missing, print.front()});
    }
}

void check_synchronisation(Findings& findings) {
    // As timedatectl judges it: without a time service, the kernel's estimate of its error grows to this
    // limit.
    constexpr long unsynchronised_microseconds = 16'000'000;
    if (timex clock{}; ::adjtimex(&clock) >= 0 && clock.maxerror >= unsynchronised_microseconds) {
        findings.push_back({Level::warning, "clock",
                            "This terminal's clock is not synchronised, and codes fail once it has drifted.",
                            "Run 'timedatectl set-ntp true', and let the terminal reach a time server.",
                            Code::clock_unsynchronised});
    }
}

void check_database_address(const std::string& uri, Findings& findings) {
    PostgresOptions options = parse_postgres_uri(uri);
    if (options.contains("password")) {
        findings.push_back({Level::warning, "settings", "The database password stands in the configuration.",
                            "Move it to a file of mode 0600, and name that with ?passfile= in 'database'.",
                            Code::database_password_in_settings});
    }
    bool remote = false;
    for (PostgresOptions& each : split_by_host(options)) {
        const std::string& host = each["hostaddr"].empty() ? each["host"] : each["hostaddr"];
        remote = remote || !(host.empty() || host[0] == '/' || host == "localhost" || host == "127.0.0.1" ||
                             host == "::1");
    }
    if (remote && options["sslmode"] != "verify-full") {
        findings.push_back({Level::warning, "settings", "The database server's identity is not checked.",
                            "Add sslmode=verify-full and sslrootcert=FILE to 'database'.",
                            Code::database_server_unverified});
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
                            "Run: chown -h " + owner_name + ": " + name, Code::wrong_owner, name});
    }
    if ((status.st_mode & 0077) != 0) {
        // Others may look into the folder without harm, as long as they cannot change it.
        findings.push_back({folder && (status.st_mode & 0022) == 0 ? Level::warning : Level::problem,
                            "permissions", name + " is open to other users.",
                            (folder ? "Run: chmod 700 " : "Run: chmod 600 ") + name, Code::open_to_others,
                            name});
    }
    if ((status.st_mode & S_IWUSR) == 0 && path.filename() != "site.key") {
        findings.push_back({Level::problem, "permissions", name + " is read-only.", "Run: chmod u+w " + name,
                            Code::read_only, name});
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
                 "Move the data folder to a local disk. Terminals share accounts through PostgreSQL.",
                 Code::network_share, path});
            return;
        }
    }
}

void check_data_files(const Settings& settings, Findings& findings) {
    const auto& folder = settings.data_folder;
    struct stat status {};
    if (::stat(folder.c_str(), &status) != 0) {
        return;
    }
    passwd user{};
    passwd* entry = nullptr;
    std::array<char, 4096> texts{};
    if (settings.kiosk_user.empty()) {
        ::getpwuid_r(status.st_uid, &user, texts.data(), texts.size(), &entry);
    } else {
        ::getpwnam_r(settings.kiosk_user.c_str(), &user, texts.data(), texts.size(), &entry);
    }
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
        findings.push_back(
            {Level::warning, "disk", "Less than 100 MB is free, and a full disk lets nobody in.",
             "Free some space under " + folder.string() + ".", Code::disk_nearly_full, folder});
    }
}

}  // namespace

Findings terminal_findings(const Settings& settings) {
    Findings findings{{Level::ok, "settings",
                       settings.config_file.empty() ? "There is no config.json, so the defaults apply."
                                                    : "Read " + settings.config_file.string() + "."}};
    check_second_factor(settings.policy, findings);
    check_programs(settings, findings);
    if (!settings.database.empty()) {
        check_database_address(settings.database, findings);
    }
    check_data_files(settings, findings);
    check_synchronisation(findings);
    return findings;
}

}  // namespace aza
