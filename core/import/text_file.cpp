#include "core/import/text_file.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "core/base/display_text.hpp"
#include "core/base/files.hpp"
#include "core/import/code_pages.hpp"
#include "core/import/words.hpp"

namespace aza {
namespace {

using namespace std::string_view_literals;

constexpr const char* save_as_utf8 = "; save the file as UTF-8";

[[noreturn]] void refuse_size(const std::string& file, std::size_t limit) {
    throw BadInput(file + " is larger than the limit of " + std::to_string(limit / 1024) + " KiB");
}

std::string with_unix_line_ends(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t index = 0; index < text.size(); ++index) {
        if (text[index] != '\r') {
            result += text[index];
        } else if (!text.substr(index).starts_with("\r\n")) {
            result += '\n';
        }
    }
    return result;
}

std::size_t line_after(std::string_view start) {
    const std::string text = with_unix_line_ends(start);
    return 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
}

std::string convert_to_utf8(std::string_view bytes, const std::string& encoding, const std::string& file) {
    auto converted = convert_encoding(bytes, encoding);
    if (!converted) {
        throw BadInput(file + ": this system cannot read " + encoding + save_as_utf8);
    }
    if (!converted->complete) {
        refuse_line(file, line_after(converted->text), "this is not valid " + encoding + save_as_utf8);
    }
    return std::move(converted->text);
}

/// Without a mark, UTF-16 shows in the zero half of its ASCII characters.
const char* unmarked_utf16(std::string_view bytes) {
    std::array<std::size_t, 2> zeros{};
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        zeros.at(index % 2) += bytes[index] == '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) <= bytes.size() / 8) {
        return nullptr;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string from_utf8_or_windows(std::string_view bytes, const std::string& file) {
    std::size_t first_invalid = std::string_view::npos;
    bool has_utf8_letter = false;
    for (std::size_t index = 0; index < bytes.size();) {
        utf8proc_int32_t point = 0;
        const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data() + index),
                                           static_cast<utf8proc_ssize_t>(bytes.size() - index), &point);
        if (size < 0) {
            first_invalid = std::min(first_invalid, index);
        }
        // Windows-1252 text can hold a valid sequence by chance, but hardly one for a European letter.
        has_utf8_letter =
            has_utf8_letter || (size == 2 && (point < 0x180 || (point >= 0x400 && point < 0x460)));
        index += size < 0 ? 1 : static_cast<std::size_t>(size);
    }
    if (first_invalid == std::string_view::npos) {
        return std::string(bytes);
    }
    if (has_utf8_letter) {
        refuse_line(file, line_after(bytes.substr(0, first_invalid)),
                    std::string("UTF-8 is mixed with another encoding") + save_as_utf8);
    }
    if (const auto doubt = doubt_about_windows_1252(bytes)) {
        throw UnclearEncoding(
            file + ", line " + std::to_string(line_after(bytes.substr(0, *doubt))) +
                ": the encoding is unclear, and seems to be neither Unicode nor Windows-1252" + save_as_utf8,
            readings_of_word(bytes, *doubt));
    }
    return convert_to_utf8(bytes, "Windows-1252", file);
}

/// Nothing when there is no byte-order mark.
std::optional<std::string> from_marked_unicode(std::string_view bytes, const std::string& file) {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> marks = {{
        {"\xef\xbb\xbf"sv, "UTF-8"},
        {"\xff\xfe\0\0"sv, "UTF-32LE"},
        {"\0\0\xfe\xff"sv, "UTF-32BE"},
        {"\xff\xfe"sv, "UTF-16LE"},
        {"\xfe\xff"sv, "UTF-16BE"},
    }};
    for (const auto& [mark, encoding] : marks) {
        if (bytes.starts_with(mark)) {
            while (bytes.starts_with(mark)) {
                bytes.remove_prefix(mark.size());
            }
            return convert_to_utf8(bytes, encoding, file);
        }
    }
    return std::nullopt;
}

std::string to_utf8(std::string_view bytes, const std::string& file) {
    if (auto text = from_marked_unicode(bytes, file)) {
        return std::move(*text);
    }
    if (const char* encoding = unmarked_utf16(bytes)) {
        return convert_to_utf8(bytes, encoding, file);
    }
    return from_utf8_or_windows(bytes, file);
}

}  // namespace

std::string read_input_file(const std::filesystem::path& path, std::size_t limit) try {
    auto bytes = read_file(path, limit);
    if (!bytes) {
        throw BadInput("there is no file " + path.string());
    }
    return std::move(*bytes);
} catch (const std::system_error& error) {
    if (error.code() == std::errc::file_too_large) {
        refuse_size(path.string(), limit);
    }
    throw BadInput(error.what());
}

std::string decode_text(std::string_view bytes, const std::string& file, std::size_t limit) {
    if (bytes.size() > limit) {
        refuse_size(file, limit);
    }
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
        throw BadInput(file + " is a workbook or an archive, not text; save a staff list as CSV");
    }
    if (bytes.starts_with("\x1f\x8b")) {
        throw BadInput(file + " is compressed; unpack it first");
    }
    std::string text = with_unix_line_ends(to_utf8(bytes, file));
    if (text.ends_with('\x1a')) {
        text.pop_back();  // The end-of-file mark that DOS tools append.
    }
    if (const auto zero = text.find('\0'); zero != std::string::npos) {
        refuse_line(file, line_after(std::string_view(text).substr(0, zero)),
                    "a zero byte; this is not a text file");
    }
    return text;
}

std::string from_stated_encoding(std::string_view bytes, const std::string& encoding,
                                 const std::string& file) {
    const std::string plain = plain_words(encoding, "");
    const std::string name = plain == "macroman" ? "macintosh" : encoding;
    // iconv takes an empty name for the locale's, and "//IGNORE" for leave to drop letters.
    if (plain.empty() || name.find('/') != std::string::npos || !convert_encoding("", name)) {
        throw BadInput("the encoding '" + encoding +
                       "' is unknown; usual ones are utf-8, windows-1252, macintosh, cp850 and windows-1250");
    }
    if (auto text = from_marked_unicode(bytes, file)) {
        return std::move(*text);
    }
    std::string text = convert_to_utf8(bytes, name, file);
    if (text != bytes && is_well_formed_utf8(bytes) && bytes.find('\0') == std::string_view::npos) {
        throw BadInput(file + " is UTF-8, not " + encoding);
    }
    return text;
}

void refuse_line(const std::string& file, std::size_t line, const std::string& cause) {
    throw BadInput(file + ", line " + std::to_string(line) + ": " + cause);
}

}  // namespace aza
