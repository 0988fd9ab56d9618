// Passwords and passphrases as editors and shells save them. No copy is made outside a Secret.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/crypto/secret.hpp"

namespace aza {

/// The code units of a text: single bytes, UTF-16 or UTF-32.
struct CodeUnits {
    std::size_t size = 1;
    bool big_endian = false;

    /// From a byte-order mark, or else from where the zero bytes stand.
    static CodeUnits of(std::string_view start);
    /// True when the bytes are whole units, and the last is a line feed.
    [[nodiscard]] bool ends_line(std::string_view bytes) const;
};

/// One line as UTF-8, without byte-order mark and line end. Single bytes are UTF-8 or else Windows-1252.
/// Nothing for broken Unicode, and for bytes that are letters in another usual code page.
std::optional<Secret> decode_secret_line(std::string_view bytes, CodeUnits units);

/// Release 1.0.0 decoded nothing, and sealed under this: the bytes up to the first line feed.
Secret undecoded_secret_line(std::string_view bytes);

/// What `undecoded_secret_line` makes of these words in each usual encoding and with each line end.
std::vector<Secret> undecoded_spellings(const Secret& words);

}  // namespace aza
