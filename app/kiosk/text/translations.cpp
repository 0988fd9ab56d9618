#include "app/kiosk/text/translations.hpp"

#include <ctime>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <sstream>

#include "app/kiosk/text/embedded.hpp"

namespace aza::kiosk {
namespace {

const std::vector<std::string>& table_of(Language language) {
    static std::array<std::vector<std::string>, languages.size()> tables;
    std::vector<std::string>& table = tables.at(static_cast<std::size_t>(language));
    if (table.empty()) {
        const auto file = nlohmann::json::parse(embedded_file(std::string(code_of(language)) + ".json"));
        for (const std::string_view key : text_keys) {
            table.push_back(file.at(std::string(key)));
        }
    }
    return table;
}

}  // namespace

std::string_view code_of(Language language) {
    constexpr std::array<std::string_view, languages.size()> codes{"de", "fr", "it", "en"};
    return codes.at(static_cast<std::size_t>(language));
}

std::string_view key_of(Text text) {
    return text_keys.at(static_cast<std::size_t>(text));
}

std::string translate(Language language, Text text, const std::vector<std::string>& values) {
    const std::string& pattern = table_of(language).at(static_cast<std::size_t>(text));
    std::string result;
    for (std::size_t index = 0; index < pattern.size(); ++index) {
        if (pattern[index] == '{') {
            result += values.at(pattern.at(index + 1) - '0');
            index += 2;
        } else {
            result += pattern[index];
        }
    }
    return result;
}

std::string local_time(Time time, const char* pattern) {
    const std::time_t seconds = time.time_since_epoch().count();
    std::tm parts{};
    localtime_r(&seconds, &parts);
    std::ostringstream text;
    text << std::put_time(&parts, pattern);
    return text.str();
}

Time local_midnight(Time time, int days) {
    const std::time_t seconds = time.time_since_epoch().count();
    std::tm parts{};
    localtime_r(&seconds, &parts);
    parts.tm_mday += days;
    parts.tm_hour = parts.tm_min = parts.tm_sec = 0;
    // Summer time may begin or end in between.
    parts.tm_isdst = -1;
    return Time{Seconds{std::mktime(&parts)}};
}

}  // namespace aza::kiosk
