// Steps through UTF-8 in place, since the text may be a secret.
#pragma once

#include <utf8proc.h>

#include <string_view>

namespace aza::kiosk {

inline bool continues_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

inline std::size_t next_character(std::string_view text, std::size_t position) {
    while (position < text.size() && ++position < text.size() && continues_character(text[position])) {
    }
    return position;
}

inline std::size_t previous_character(std::string_view text, std::size_t position) {
    while (position > 0 && continues_character(text[--position])) {
    }
    return position;
}

inline std::size_t count_characters(std::string_view text) {
    std::size_t count = 0;
    for (const char byte : text) {
        count += continues_character(byte) ? 0 : 1;
    }
    return count;
}

/// The character at `position`, or U+FFFD where the text is broken.
inline char32_t character_at(std::string_view text, std::size_t position) {
    utf8proc_int32_t character = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data() + position),
                                         static_cast<utf8proc_ssize_t>(text.size() - position), &character);
    return length > 0 ? static_cast<char32_t>(character) : U'\uFFFD';
}

}  // namespace aza::kiosk
