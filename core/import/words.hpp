#pragma once

#include <string>
#include <string_view>

namespace aza {

/// UTF-8 text without the white space at its ends, the invisible kinds from spreadsheets included.
std::string_view without_outer_space(std::string_view text);

/// Trimmed, and with one space for each line break or tab and the spaces around it.
std::string on_one_line(std::string_view text);

/// The runs of letters and digits, in lower case and without accents, joined by `separator`.
std::string plain_words(std::string_view text, std::string_view separator);

}  // namespace aza
