#include "core/import/code_pages.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>

namespace aza {
namespace {

bool byte_among(char byte, std::string_view set) {
    return set.find(byte) != std::string_view::npos;
}

bool is_small_ascii(char byte) {
    return byte >= 'a' && byte <= 'z';
}

bool is_ascii_letter(char byte) {
    return is_small_ascii(byte) || (byte >= 'A' && byte <= 'Z');
}

bool byte_at_least(char byte, int lowest) {
    return static_cast<unsigned char>(byte) >= lowest;
}

struct ByteInWord {
    char before;
    char byte;
    char after;

    [[nodiscard]] bool between_letters() const { return is_ascii_letter(before) && is_ascii_letter(after); }
};

/// Signs such as „ and ‡ inside a word, and the Central European ł, ą and final -ić.
bool is_never_western(const ByteInWord& at) {
    return (is_small_ascii(at.before) &&
            byte_among(at.byte, "\x82\x83\x84\x86\x87\x88\x89\x8a\x8c\x8e\x91\x9f")) ||
           (is_ascii_letter(at.before) && is_small_ascii(at.after) &&
            byte_among(at.byte, "\x82\x83\x84\x86\x87\x88\x89\x94\x9f\xb3\xb9\xbf")) ||
           (at.before == 'i' && at.byte == '\xe6' && !is_ascii_letter(at.after)) ||
           byte_among(at.byte, "\x81\x8d\x8f\x90\x9d");
}

/// What the accented letters of Mac and DOS look like when they are read as Windows-1252.
bool is_odd_in_a_word(const ByteInWord& at) {
    const auto vowel = [](char byte) {
        return byte_among(byte, "aeiouyAEIOUY") || byte_at_least(byte, 0xc0);
    };
    const bool beside_letter = is_ascii_letter(at.before) || is_ascii_letter(at.after);
    switch (at.byte) {
        case '\x8a':  // Š
            return is_ascii_letter(at.before) && is_small_ascii(at.after);
        case '\x8e':  // Ž
            return (is_ascii_letter(at.before) && is_small_ascii(at.after)) ||
                   (beside_letter && !vowel(at.before) && !vowel(at.after));
        case '\x9a':  // š
            return beside_letter && !vowel(at.before) && !vowel(at.after);
        case '\x96':  // Dashes join names, and the second has a capital.
        case '\x97': return is_ascii_letter(at.before) && is_small_ascii(at.after);
        case '\xd5':  // Õ, the Mac's apostrophe
            return at.between_letters() && (is_small_ascii(at.before) || byte_among(at.before, "DLO"));
        default:
            return (at.between_letters() && byte_among(at.byte, "\x93\x94\xa1\xa2\xa4")) ||
                   (is_ascii_letter(at.before) && byte_among(at.byte, "\x85\x95\x98\xa7")) ||
                   (is_ascii_letter(at.after) && byte_among(at.byte, "\x80\x82\x83\x85\x86\x99"));
    }
}

}  // namespace

std::optional<Conversion> convert_encoding(std::string_view bytes, const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string text(3 * bytes.size(), '\0');
    char* source = const_cast<char*>(bytes.data());
    char* target = text.data();
    std::size_t source_left = bytes.size();
    std::size_t target_left = text.size();
    iconv(converter, &source, &source_left, &target, &target_left);
    // Some code pages hold a letter back, in case an accent follows.
    iconv(converter, nullptr, nullptr, &target, &target_left);
    iconv_close(converter);
    text.resize(text.size() - target_left);
    return Conversion{std::move(text), source_left == 0};
}

std::optional<std::size_t> doubt_about_windows_1252(std::string_view bytes) {
    // Mac and DOS have only rare signs where Windows has à, ä, ç, è, é, ë, ö and ü.
    const bool has_windows_letter = bytes.find_first_of("\xe0\xe4\xe7\xe8\xe9\xeb\xf6\xfc") != bytes.npos;
    std::size_t accented_run = 0;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const ByteInWord at{index == 0 ? ' ' : bytes[index - 1], bytes[index],
                            index + 1 == bytes.size() ? ' ' : bytes[index + 1]};
        // Other scripts show as runs of accented letters that no Western word has.
        accented_run = byte_at_least(at.byte, 0xa1) ? accented_run + 1 : 0;
        if (byte_at_least(at.byte, 0x80) &&
            (accented_run == 4 || is_never_western(at) || (!has_windows_letter && is_odd_in_a_word(at)))) {
            return index;
        }
    }
    return std::nullopt;
}

std::string readings_of_word(std::string_view bytes, std::size_t position) {
    constexpr std::size_t reach = 12;
    const auto in_word = [&](std::size_t index) {
        return is_ascii_letter(bytes[index]) || byte_at_least(bytes[index], 0x80);
    };
    std::size_t start = position;
    while (start > 0 && position - start < reach && in_word(start - 1)) {
        --start;
    }
    std::size_t end = position;
    while (end < bytes.size() && end - position < reach && in_word(end)) {
        ++end;
    }
    std::string readings;
    for (const char* name : usual_code_pages) {
        const auto word = convert_encoding(bytes.substr(start, end - start), name);
        if (word && word->complete) {
            readings += (readings.empty() ? "'" : ", '") + word->text + "' in " + name;
        }
    }
    return readings;
}

}  // namespace aza
