// Text that is not Unicode does not say what it is. Windows-1252 is assumed only where its reading makes
// sense.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace aza {

/// What Windows, Excel for Mac, the Windows console and a Central European Windows write, by iconv's names.
constexpr std::array<const char*, 4> usual_code_pages = {"windows-1252", "macintosh", "cp850",
                                                         "windows-1250"};

struct Conversion {
    /// UTF-8, up to the first byte that is not valid.
    std::string text;
    bool complete = false;
};

/// Nothing when this system does not know the encoding. Not for secrets: iconv keeps copies.
std::optional<Conversion> convert_encoding(std::string_view bytes, const std::string& encoding);

/// The position of the first byte that speaks against Windows-1252.
std::optional<std::size_t> doubt_about_windows_1252(std::string_view bytes);

/// The word around a position in each of the usual code pages, as in "'Jörg' in macintosh".
std::string readings_of_word(std::string_view bytes, std::size_t position);

}  // namespace aza
