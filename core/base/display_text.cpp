#include "core/base/display_text.hpp"

#include <utf8proc.h>

#include <array>
#include <cstdio>
#include <ctime>

namespace aza {
namespace {

/// Calls `visit(code point, its bytes)`, with -1 for a byte that is not UTF-8.
template <class Visit>
void each_code_point(std::string_view text, Visit visit) {
    while (!text.empty()) {
        utf8proc_int32_t point = static_cast<unsigned char>(text.front());
        std::size_t size = 1;
        if (point >= 0x80) {
            const auto read = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                               static_cast<utf8proc_ssize_t>(text.size()), &point);
            size = read < 0 ? 1 : static_cast<std::size_t>(read);
            point = read < 0 ? -1 : point;
        }
        visit(point, text.substr(0, size));
        text.remove_prefix(size);
    }
}

void append_harmless(std::string& result, std::int32_t point, std::string_view bytes) {
    if (point < 0x20 || (point >= 0x7f && point < 0xa0) || (point >= 0x2028 && point <= 0x202e) ||
        (point >= 0x2066 && point <= 0x2069)) {
        std::array<char, 12> escape{};
        std::snprintf(escape.data(), escape.size(), "\\u%04x",
                      static_cast<unsigned>(point < 0 ? 0xfffd : point));
        result += escape.data();
    } else {
        result += bytes;
    }
}

}  // namespace

bool is_well_formed_utf8(std::string_view text) {
    bool valid = true;
    each_code_point(text, [&](std::int32_t point, std::string_view) { valid = valid && point >= 0; });
    return valid;
}

std::string harmless_text(std::string_view text) {
    std::string result;
    each_code_point(
        text, [&](std::int32_t point, std::string_view bytes) { append_harmless(result, point, bytes); });
    return result;
}

std::size_t terminal_columns(std::string_view text) {
    std::size_t columns = 0;
    each_code_point(text, [&](std::int32_t point, std::string_view) {
        columns += point < 0x80 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(point));
    });
    return columns;
}

std::string json_quoted(std::string_view text) {
    std::string result = "\"";
    each_code_point(text, [&](std::int32_t point, std::string_view bytes) {
        if (point == '"' || point == '\\') {
            result += '\\';
        }
        append_harmless(result, point, bytes);
    });
    return result + '"';
}

std::string utc_text(Time time) {
    const std::time_t seconds = time.time_since_epoch().count();
    std::tm parts{};
    std::array<char, 64> text{};
    if (::gmtime_r(&seconds, &parts) == nullptr ||
        std::strftime(text.data(), text.size(), "%FT%TZ", &parts) == 0) {
        return std::to_string(seconds);
    }
    return text.data();
}

std::optional<Time> parse_utc(const std::string& text) {
    for (const char* format : {"%F", "%FT%R", "%F %R", "%FT%T", "%F %T"}) {
        std::tm parts{};
        const char* rest = ::strptime(text.c_str(), format, &parts);
        if (rest != nullptr && (*rest == '\0' || std::string_view(rest) == "Z")) {
            const int day = parts.tm_mday;
            const Time time{Seconds(::timegm(&parts))};
            // timegm turns 30 February into March, and "27-01-15" would be in antiquity.
            return parts.tm_mday == day && parts.tm_year >= 70 ? std::optional(time) : std::nullopt;
        }
    }
    return std::nullopt;
}

}  // namespace aza
