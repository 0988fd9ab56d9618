#include "core/import/secret_text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "core/crypto/unicode.hpp"
#include "core/import/code_pages.hpp"

namespace aza {
namespace {

constexpr std::string_view utf8_order_mark = "\ufeff";

std::uint32_t first_unit(std::string_view bytes, CodeUnits units) {
    std::uint32_t unit = 0;
    for (std::size_t index = 0; index < units.size; ++index) {
        unit =
            unit << 8U | static_cast<unsigned char>(bytes[units.big_endian ? index : units.size - 1 - index]);
    }
    return unit;
}

std::optional<Secret> secret_from_units(std::string_view bytes, CodeUnits units) {
    if (bytes.size() % units.size != 0) {
        return std::nullopt;
    }
    Secret text(4 * bytes.size());
    std::size_t size = 0;
    while (!bytes.empty()) {
        std::uint32_t point = first_unit(bytes, units);
        bytes.remove_prefix(units.size);
        if (units.size == 2 && point >> 10U == 0x36 && !bytes.empty() &&
            first_unit(bytes, units) >> 10U == 0x37) {
            point = 0x10000 + ((point & 0x3ffU) << 10U | (first_unit(bytes, units) & 0x3ffU));
            bytes.remove_prefix(units.size);
        }
        // From 0xA0 on Windows-1252 is Unicode. Below, Mac and DOS have their umlauts.
        const auto character = static_cast<utf8proc_int32_t>(point);
        if (point == 0 || (point >= 0x80 && point < 0xa0) || !utf8proc_codepoint_valid(character)) {
            return std::nullopt;
        }
        size += static_cast<std::size_t>(utf8proc_encode_char(character, text.data() + size));
    }
    text.truncate(size);
    return text;
}

Secret secret_in_utf16(std::string_view text, bool big_endian) {
    Secret bytes;
    const auto append = [&](std::uint32_t unit) {
        for (const unsigned shift : {big_endian ? 8U : 0U, big_endian ? 0U : 8U}) {
            const auto byte = static_cast<char>(unit >> shift);
            bytes.append({&byte, 1});
        }
    };
    while (!text.empty()) {
        utf8proc_int32_t character = 0;
        const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                           std::ssize(text), &character);
        text.remove_prefix(size < 0 ? 1 : static_cast<std::size_t>(size));
        const auto point = static_cast<std::uint32_t>(character);
        if (point >= 0x10000) {
            append(0xd800 + ((point - 0x10000) >> 10U));
        }
        append(point < 0x10000 ? point : 0xdc00 + (point & 0x3ffU));
    }
    return bytes;
}

/// Nothing when the code page lacks one of the characters.
std::optional<Secret> secret_in_code_page(std::string_view text, const char* code_page) {
    std::vector<std::string> characters;
    characters.reserve(256);
    for (int byte = 0; byte < 256; ++byte) {
        characters.push_back(
            convert_encoding(std::string(1, static_cast<char>(byte)), code_page).value_or(Conversion{}).text);
    }
    Secret bytes;
    while (!text.empty()) {
        const auto found = std::find_if(characters.begin(), characters.end(), [&](const std::string& each) {
            return !each.empty() && text.starts_with(each);
        });
        if (found == characters.end()) {
            return std::nullopt;
        }
        const auto byte = static_cast<char>(found - characters.begin());
        bytes.append({&byte, 1});
        text.remove_prefix(found->size());
    }
    return bytes;
}

}  // namespace

CodeUnits CodeUnits::of(std::string_view start) {
    for (const CodeUnits units : {CodeUnits{4, false}, {4, true}, {2, false}, {2, true}}) {
        if (start.size() >= units.size && first_unit(start, units) == 0xfeff) {
            return units;
        }
    }
    std::array<std::size_t, 2> zeros{};
    for (std::size_t index = 0; index < start.size(); ++index) {
        zeros.at(index % 2) += start[index] == '\0' ? 1 : 0;
    }
    return zeros[0] + zeros[1] == 0 ? CodeUnits{} : CodeUnits{2, zeros[0] > zeros[1]};
}

bool CodeUnits::ends_line(std::string_view bytes) const {
    return !bytes.empty() && bytes.size() % size == 0 &&
           first_unit(bytes.substr(bytes.size() - size), *this) == '\n';
}

std::optional<Secret> decode_secret_line(std::string_view bytes, CodeUnits units) {
    const bool utf8 = units.size == 1 && crypto::count_characters(bytes);
    if (!utf8 && bytes.starts_with(utf8_order_mark)) {
        return std::nullopt;
    }
    std::optional<Secret> line = utf8 ? Secret(bytes) : secret_from_units(bytes, units);
    while (line && line->view().starts_with(utf8_order_mark)) {
        line->erase(0, utf8_order_mark.size());
    }
    if (line) {
        // 0x1A is the end-of-file mark that DOS tools append.
        line->truncate(line->view().find_last_not_of("\r\n\x1a") + 1);
    }
    return line;
}

Secret undecoded_secret_line(std::string_view bytes) {
    bytes = bytes.substr(0, bytes.find('\n'));
    bytes.remove_suffix(bytes.ends_with('\r') ? 1 : 0);
    bytes.remove_prefix(bytes.starts_with(utf8_order_mark) ? utf8_order_mark.size() : 0);
    return Secret(bytes);
}

std::vector<Secret> undecoded_spellings(const Secret& words) {
    const Secret composed = crypto::normalized(words.view(), crypto::Form::composed);
    std::vector<Secret> spellings;
    const auto add = [&](const Secret& bytes) {
        Secret line = undecoded_secret_line(bytes.view());
        if (!line.equals(composed.view()) &&
            std::none_of(spellings.begin(), spellings.end(),
                         [&](const Secret& other) { return other.equals(line.view()); })) {
            spellings.push_back(std::move(line));
        }
    };
    for (const char* code_page : usual_code_pages) {
        if (const auto bytes = secret_in_code_page(composed.view(), code_page)) {
            add(*bytes);
        }
    }
    for (const bool big_endian : {false, true}) {
        for (const std::string_view mark : {utf8_order_mark, std::string_view()}) {
            for (const std::string_view end : {"\r\n", "\n", ""}) {
                Secret line = composed.clone();
                line.insert(0, mark);
                line.append(end);
                add(secret_in_utf16(line.view(), big_endian));
            }
        }
    }
    return spellings;
}

}  // namespace aza
