#include "core/crypto/unicode.hpp"

#include <utf8proc.h>

namespace aza::crypto {

Secret normalized(std::string_view text, Form form) {
    const auto options = static_cast<utf8proc_option_t>(
        UTF8PROC_STABLE | (form == Form::decomposed ? UTF8PROC_DECOMPOSE : UTF8PROC_COMPOSE) |
        (form == Form::case_folded ? UTF8PROC_CASEFOLD : 0));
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
    Secret code;
    for (char character : trimmed(typed)) {
        if (character >= 'a' && character <= 'z') {
            character = static_cast<char>(character - 'a' + 'A');
        }
        if (character != ' ' && character != '-') {
            code.append({&character, 1});
        }
    }
    return code;
}

}  // namespace aza::crypto
