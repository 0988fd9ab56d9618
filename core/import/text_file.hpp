// The one place where files, as people save them, become text. Every failure is BadInput.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace aza {

/// The bytes of a file that must exist.
std::string read_input_file(const std::filesystem::path& path, std::size_t limit);

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark.
/// `file` is only for messages.
std::string decode_text(std::string_view bytes, const std::string& file, std::size_t limit);

/// Throws "FILE, line N: cause".
[[noreturn]] void refuse_line(const std::string& file, std::size_t line, const std::string& cause);

}  // namespace aza
