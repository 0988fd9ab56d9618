#include "core/import/words.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace aza {

std::string_view without_outer_space(std::string_view text) {
    constexpr std::array<std::string_view, 7> spaces = {" ",      "\t",     "\n",    "\u00a0",
                                                        "\u200b", "\u202f", "\ufeff"};
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : spaces) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::string on_one_line(std::string_view text) {
    std::string line;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of("\r\n\t\v"), text.size());
        const std::string_view part = without_outer_space(text.substr(0, end));
        line += (line.empty() || part.empty() ? "" : " ") + std::string(part);
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return line;
}

std::string plain_words(std::string_view text, std::string_view separator) {
    utf8proc_uint8_t* folded = nullptr;
    const auto size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                   static_cast<utf8proc_ssize_t>(text.size()), &folded,
                                   static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT |
                                                                  UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(folded, std::free);
    std::string words;
    bool gap = false;
    for (utf8proc_ssize_t index = 0; index < size;) {
        utf8proc_int32_t point = 0;
        const auto length = utf8proc_iterate(folded + index, size - index, &point);
        const auto category = utf8proc_category(point);
        const bool in_word = (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
                             category == UTF8PROC_CATEGORY_ND;
        if (in_word) {
            words += gap && !words.empty() ? separator : "";
            words.append(folded + index, folded + index + length);
        }
        gap = !in_word;
        index += length;
    }
    return words;
}

}  // namespace aza
