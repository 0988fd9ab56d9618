// Unicode for text that may be a password: utf8proc works in the Secret's pages, and allocates nothing.
#pragma once

#include <optional>
#include <string_view>

#include "core/crypto/secret.hpp"

namespace aza::crypto {

enum class Form {
    composed,
    decomposed,
    case_folded,
    /// Case-folded NFKC without invisible characters: what is left when only the reading counts.
    simplified,
    /// The same without accents.
    unaccented,
};

/// The first three are NFC, NFD and case-folded NFC. Bytes that are not UTF-8 come back as they are.
Secret normalized(std::string_view text, Form form);
/// Nothing when the text is not UTF-8.
std::optional<std::size_t> count_characters(std::string_view text);
/// Without the spaces, tabs, line ends and no-break spaces around it.
std::string_view trimmed(std::string_view text);
/// A code as people type it, in upper case, with ASCII digits for those of any script or width, and
/// without any kind of space, dash or invisible character.
Secret compact_code(std::string_view typed);

}  // namespace aza::crypto
