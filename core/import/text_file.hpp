// The one place where files, as people save them, become text. Every failure is BadInput.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "core/base/fault.hpp"

namespace aza {

/// A file in some code page, which only its owner can name.
class UnclearEncoding : public BadInput {
public:
    UnclearEncoding(const std::string& cause, std::string word_readings)
        : BadInput(cause), readings(std::move(word_readings)) {}

    /// The doubtful word in the usual code pages. It is not in the message, since it may be part of a
    /// password.
    std::string readings;
};

/// The bytes of a file that must exist.
std::string read_input_file(const std::filesystem::path& path, std::size_t limit);

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark.
/// `file` is only for messages.
std::string decode_text(std::string_view bytes, const std::string& file, std::size_t limit);

/// UTF-8 from an encoding that iconv knows by this name. A byte-order mark overrules it.
std::string from_stated_encoding(std::string_view bytes, const std::string& encoding,
                                 const std::string& file);

/// Throws "FILE, line N: cause".
[[noreturn]] void refuse_line(const std::string& file, std::size_t line, const std::string& cause);

}  // namespace aza
