#include "core/crypto/unicode.hpp"

#include <utf8proc.h>

namespace aza::crypto {
namespace {

utf8proc_option_t options_for(Form form) {
    constexpr int simplify = UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_COMPAT | UTF8PROC_IGNORE;
    const auto stable = [](int options) { return static_cast<utf8proc_option_t>(UTF8PROC_STABLE | options); };
    switch (form) {
        case Form::composed: break;
        case Form::decomposed: return stable(UTF8PROC_DECOMPOSE);
        case Form::case_folded: return stable(UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
        case Form::simplified: return stable(simplify);
        case Form::unaccented: return stable(simplify | UTF8PROC_STRIPMARK);
    }
    return stable(UTF8PROC_COMPOSE);
}

bool separates_groups(utf8proc_int32_t point) {
    // Tab to carriage return, next line, and the dashes that Unicode files under symbols or punctuation.
    if ((point >= '\t' && point <= '\r') || point == 0x85 || point == 0x2212 || point == 0x2043 ||
        point == 0x02D7) {
        return true;
    }
    const utf8proc_category_t category = utf8proc_category(point);
    return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP || category == UTF8PROC_CATEGORY_PD ||
           category == UTF8PROC_CATEGORY_CF;
}

/// Unicode keeps each script's decimal digits in a row, from zero to nine.
char ascii_digit(utf8proc_int32_t point) {
    int before = 0;
    while (utf8proc_category(point - before - 1) == UTF8PROC_CATEGORY_ND) {
        ++before;
    }
    return static_cast<char>('0' + before % 10);
}

}  // namespace

Secret normalized(std::string_view text, Form form) {
    const utf8proc_option_t options = options_for(form);
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    const auto size = static_cast<utf8proc_ssize_t>(text.size());
    const utf8proc_ssize_t count = utf8proc_decompose(bytes, size, nullptr, 0, options);
    if (count <= 0) {
        return Secret(text);
    }
    // Secret's buffers are multiples of 256 bytes that end on a page, so they are aligned for code points.
    Secret result((static_cast<std::size_t>(count) + 1) * sizeof(utf8proc_int32_t));
    auto* points = reinterpret_cast<utf8proc_int32_t*>(result.data());
    utf8proc_decompose(bytes, size, points, count, options);
    result.truncate(static_cast<std::size_t>(utf8proc_reencode(points, count, options)));
    return result;
}

std::optional<std::size_t> count_characters(std::string_view text) {
    const utf8proc_ssize_t count =
        utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                           static_cast<utf8proc_ssize_t>(text.size()), nullptr, 0, UTF8PROC_STABLE);
    return count < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(count));
}

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00A0"}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

Secret compact_code(std::string_view typed) {
    const Secret text = normalized(typed, Form::simplified);
    Secret code;
    for (std::size_t start = 0, size = 0; start < text.size(); start += size) {
        utf8proc_int32_t point = 0;
        const utf8proc_ssize_t read =
            utf8proc_iterate(text.data() + start, static_cast<utf8proc_ssize_t>(text.size() - start), &point);
        size = read > 0 ? static_cast<std::size_t>(read) : 1;
        const bool digit = read > 0 && utf8proc_category(point) == UTF8PROC_CATEGORY_ND;
        if (digit || (point >= 'a' && point <= 'z')) {
            const char character = digit ? ascii_digit(point) : static_cast<char>(point - 'a' + 'A');
            code.append({&character, 1});
        } else if (read <= 0 || !separates_groups(point)) {
            code.append(text.view().substr(start, size));
        }
    }
    return code;
}

}  // namespace aza::crypto
