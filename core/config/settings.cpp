#include "core/config/settings.hpp"

#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/config/config_file.hpp"
#include "core/import/json_file.hpp"
#include "core/import/text_file.hpp"

namespace aza {
namespace {

constexpr const char* package_data_folder = "/var/lib/aza-kiosk";
constexpr const char* package_config_file = "/etc/aza-kiosk/config.json";

std::string environment_text(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

bool environment_switch(const char* name, bool otherwise) {
    if (std::getenv(name) == nullptr) {
        return otherwise;
    }
    std::string word = environment_text(name);
    std::transform(word.begin(), word.end(), word.begin(), [](char letter) {
        return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    });
    if (word == "1" || word == "true" || word == "yes" || word == "on") {
        return true;
    }
    if (word == "0" || word == "false" || word == "no" || word == "off") {
        return false;
    }
    throw BadInput(std::string(name) + " is '" + environment_text(name) +
                   "', but must be 1 or 0, true or false, yes or no, on or off");
}

std::string this_host_name() {
    std::array<char, 256> name{};
    return ::gethostname(name.data(), name.size() - 1) == 0 && name[0] != '\0' ? name.data() : "terminal";
}

std::filesystem::path default_data_folder() {
    if (::geteuid() == 0 && name_exists(package_data_folder)) {
        return package_data_folder;
    }
    // The XDG specification has a relative path ignored.
    if (const std::filesystem::path base = environment_text("XDG_DATA_HOME"); base.is_absolute()) {
        return base / "aza-kiosk";
    }
    std::filesystem::path home = environment_text("HOME");
    if (home.empty()) {
        const passwd* user = ::getpwuid(::geteuid());
        if (user == nullptr) {
            throw BadInput("there is no home folder: name a data folder with --data");
        }
        home = user->pw_dir;
    }
    return home / ".local/share/aza-kiosk";
}

/// Empty when there is none.
std::filesystem::path default_config_file(const std::filesystem::path& data_folder) {
    std::error_code unknown;
    // The package's data folder belongs to the kiosk's user, who must not choose what root runs.
    const bool packaged =
        ::geteuid() == 0 && std::filesystem::equivalent(data_folder, package_data_folder, unknown);
    const std::filesystem::path file = packaged ? package_config_file : data_folder / "config.json";
    return name_exists(file) ? file : "";
}

}  // namespace

Language locale_language() {
    for (const char* variable : {"LC_ALL", "LC_MESSAGES", "LANG"}) {
        const std::string locale = environment_text(variable);
        if (!locale.empty()) {
            const std::string code = locale.substr(0, locale.find_first_of("_.@-"));
            return code == "fr"   ? Language::fr
                   : code == "it" ? Language::it
                   : code == "en" ? Language::en
                                  : Language::de;
        }
    }
    return Language::de;
}

Settings load_settings(const std::optional<std::filesystem::path>& data_folder,
                       const std::optional<std::filesystem::path>& config_file) {
    if ((data_folder && data_folder->empty()) || (config_file && config_file->empty())) {
        throw BadInput("--data and --config must not be empty");
    }
    Settings settings;
    settings.data_folder = std::filesystem::absolute(data_folder ? *data_folder : default_data_folder());
    settings.config_file =
        config_file ? std::filesystem::absolute(*config_file) : default_config_file(settings.data_folder);
    settings.terminal = this_host_name();
    settings.language = locale_language();
    if (!settings.config_file.empty()) {
        apply_config(settings, read_input_file(settings.config_file, json_size_limit),
                     settings.config_file.string());
    }

    Policy& policy = settings.policy;
    policy.two_factor_enabled = environment_switch("AZA_2FA_ENABLED", true);
    policy.two_factor_required =
        environment_switch("AZA_2FA_REQUIRED", policy.two_factor_required) && policy.two_factor_enabled;
    if (settings.app_command.empty()) {
        // There is no work to keep open.
        policy.open_sessions = 1;
    }
    if (settings.practice_name.empty()) {
        settings.practice_name = policy.issuer;
    }
    if (settings.room.empty()) {
        settings.room = settings.terminal;
    }
    return settings;
}

}  // namespace aza
