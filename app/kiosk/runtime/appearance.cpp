#include "app/kiosk/runtime/appearance.hpp"

#include <cstdlib>
#include <system_error>

#include "app/kiosk/text/translations.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/config/config_file.hpp"
#include "core/import/json_file.hpp"

namespace aza::kiosk {
namespace {

std::filesystem::path appearance_file() {
    const char* folder = std::getenv("CACHE_DIRECTORY");
    return folder == nullptr ? "" : std::filesystem::path(folder) / "appearance.json";
}

std::string text_or_nothing(const std::filesystem::path& file) try {
    return read_file(file, json_size_limit).value_or("");
} catch (const std::system_error&) {
    return "";
}

/// Takes each `"key": "value"` on its own, so that a mistake elsewhere does not matter.
void take_readable_settings(Settings& settings, std::string text) {
    // This makes the ASCII in a UTF-16 file readable.
    std::erase(text, '\0');
    for (const std::string key : {"language", "practice_name", "room", "theme", "touch_monitor"}) {
        const std::size_t name = text.find('"' + key + '"');
        const std::size_t opening = name == std::string::npos ? name : text.find('"', name + key.size() + 2);
        if (opening == std::string::npos) {
            continue;
        }
        const std::size_t end = text.find_first_of("\"\r\n", opening + 1);
        try {
            apply_config(settings, "{" + json_quoted(key) + ":" + text.substr(opening, end - opening) + "\"}",
                         "");
        } catch (const BadInput&) {
            continue;
        }
    }
}

}  // namespace

void remember_appearance(const Settings& settings) try {
    const std::string text = "{\"language\":" + json_quoted(code_of(settings.language)) +
                             ",\"practice_name\":" + json_quoted(settings.practice_name) +
                             ",\"room\":" + json_quoted(settings.room) + "}\n";
    if (const auto file = appearance_file(); !file.empty() && text_or_nothing(file) != text) {
        write_file(file, text);
    }
} catch (const std::system_error&) {
    // A full disk has a message of its own, once the kiosk runs.
    return;
}

Settings salvage_appearance(const std::filesystem::path& config_file) {
    Settings settings{.practice_name = Policy().issuer, .language = locale_language()};
    take_readable_settings(settings, text_or_nothing(appearance_file()));
    take_readable_settings(settings, text_or_nothing(config_file));
    return settings;
}

}  // namespace aza::kiosk
