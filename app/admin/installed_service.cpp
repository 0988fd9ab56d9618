#include "app/admin/installed_service.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "app/admin/system_changes.hpp"
#include "app/launcher/requirements.hpp"
#include "app/launcher/system.hpp"
#include "core/base/files.hpp"

namespace aza::admin {
namespace {

/// By the unit's ProtectHome and PrivateTmp.
bool is_hidden_from_service(const std::filesystem::path& path) {
    std::error_code unknown;
    for (const std::string& spelling : {path.string(), std::filesystem::canonical(path, unknown).string()}) {
        for (const char* folder : {"/home/", "/root/", "/run/user/", "/tmp/", "/var/tmp/"}) {
            if ((spelling + "/").starts_with(folder)) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

std::optional<std::string> systemctl(const std::vector<std::string>& arguments) {
    std::vector<const char*> words{"systemctl"};
    for (const std::string& argument : arguments) {
        words.push_back(argument.c_str());
    }
    words.push_back(nullptr);
    auto pipe = launcher::open_pipe();
    const pid_t child = launcher::fork_to([&] {
        return ::dup2(pipe.second.get(), STDOUT_FILENO) >= 0 &&
               ::execvp(words.front(), const_cast<char* const*>(words.data())) == 0;
    });
    pipe.second.reset();
    std::string output;
    std::array<char, 4096> buffer{};
    while (const std::size_t size = read_fully(pipe.first.get(), buffer.data(), buffer.size(), "systemctl")) {
        output.append(buffer.data(), size);
    }
    int status = 0;
    if (::waitpid(child, &status, 0) != child || status != 0) {
        return std::nullopt;
    }
    return output.substr(0, output.find_last_not_of('\n') + 1);
}

bool systemd_is_running() {
    return name_exists("/run/systemd/system");
}

bool is_for_service(const Settings& settings) {
    std::error_code unknown;
    return ::geteuid() == 0 &&
           std::filesystem::equivalent(settings.data_folder, service_data_folder, unknown) &&
           (settings.config_file.empty() || settings.config_file == service_config_file);
}

bool adopt_service_environment() {
    if (!systemd_is_running()) {
        return false;
    }
    std::istringstream words(
        systemctl({"show", "--value", "--property=Environment", service_unit}).value_or(""));
    bool adopted = false;
    for (std::string word; words >> std::quoted(word);) {
        if (const std::size_t equals = word.find('=');
            word.starts_with("AZA_") && equals != std::string::npos) {
            ::setenv(word.substr(0, equals).c_str(), word.substr(equals + 1).c_str(), 1);
            adopted = true;
        }
    }
    return adopted;
}

void check_service_start(const Settings& settings, Findings& findings) {
    const auto refuse = [&](const std::string& cause, const char* fix) {
        findings.push_back({Finding::Level::problem, "service", cause, fix});
    };
    if (settings.config_file.empty()) {
        refuse(std::string("The service does not start without ") + service_config_file + ".",
               "Run: aza-kioskctl setup");
    }
    for (const std::string name : {"Xorg", "xauth"}) {
        if (launcher::find_program(name, launcher::system_path).empty()) {
            refuse("The program '" + name + "', which the service needs, is missing.", "Install it.");
        }
    }
    std::vector<std::filesystem::path> needed{settings.config_file, settings.home_template};
    for (const std::string& name : launcher::application_programs(settings)) {
        needed.push_back(launcher::find_program(name, launcher::system_path));
    }
    for (const auto& path : needed) {
        if (is_hidden_from_service(path)) {
            refuse("The service cannot see " + path.string() + ", which is in a home or temporary folder.",
                   "Move it to /opt or /usr/local.");
        }
    }
}

void check_system_changes(Findings& findings) {
    const char* fix = "Run: aza-kioskctl setup";
    if (!systemctl({"is-enabled", service_unit})) {
        findings.push_back(
            {Finding::Level::warning, "service", "The kiosk does not start with the machine.", fix});
    }
    findings.push_back(
        missing_changes(console_changes()).empty()
            ? Finding{Finding::Level::ok, "console", "No key leads to a text login, or restarts the machine."}
            : Finding{Finding::Level::warning, "console",
                      "Text logins, Ctrl+Alt+Del or Alt+SysRq are still open to whoever stands here.", fix});
}

}  // namespace aza::admin
