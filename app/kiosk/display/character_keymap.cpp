#include "app/kiosk/display/character_keymap.hpp"

#include <linux/input-event-codes.h>
#include <xkbcommon/xkbcommon.h>

#include <array>
#include <set>
#include <stdexcept>

namespace aza::display {
namespace {

struct KeyRow {
    /// XKB's name for the row, or for its only key.
    std::string_view name;
    std::uint32_t first_key;
    std::u32string_view plain;
    std::u32string_view shifted;
};

constexpr std::array<KeyRow, 6> us_rows{{
    {"AE", KEY_1, U"1234567890-=", U"!@#$%^&*()_+"},
    {"AD", KEY_Q, U"qwertyuiop[]", U"QWERTYUIOP{}"},
    {"AC", KEY_A, U"asdfghjkl;'", U"ASDFGHJKL:\""},
    {"AB", KEY_Z, U"zxcvbnm,./", U"ZXCVBNM<>?"},
    {"TLDE", KEY_GRAVE, U"`", U"~"},
    {"BKSL", KEY_BACKSLASH, U"\\", U"|"},
}};

std::string key_name(const KeyRow& row, std::size_t index) {
    const std::string number = (index < 9 ? "0" : "") + std::to_string(index + 1);
    return std::string(row.name) + (row.plain.size() == 1 ? "" : number);
}

std::string symbol_name(char32_t character) {
    std::array<char, 64> name{};
    xkb_keysym_get_name(character == 0 ? XKB_KEY_NoSymbol : xkb_utf32_to_keysym(character), name.data(),
                        name.size());
    return name.data();
}

}  // namespace

CharacterKeymap::CharacterKeymap(std::u32string_view characters) : strokes_{{U' ', {KEY_SPACE}}} {
    std::set<char32_t> further(characters.begin(), characters.end());
    further.erase(further.begin(), further.lower_bound(0x80));
    const auto next_further = [&]() -> char32_t {
        return further.empty() ? 0 : further.extract(further.begin()).value();
    };

    text_ = R"(xkb_keymap { xkb_keycodes { include "evdev" }; xkb_types { include "complete" };
               xkb_compat { include "complete" }; xkb_symbols { include "pc" )";
    for (const KeyRow& row : us_rows) {
        for (std::size_t index = 0; index < row.plain.size(); ++index) {
            const std::array levels{row.plain[index], row.shifted[index], next_further(), next_further()};
            text_ += "key <" + key_name(row, index) + R"(> { type = "FOUR_LEVEL", [ )";
            for (std::size_t level = 0; level < levels.size(); ++level) {
                text_ += symbol_name(levels.at(level)) + (level + 1 < levels.size() ? ", " : " ] };\n");
                strokes_[levels.at(level)] = {row.first_key + static_cast<std::uint32_t>(index),
                                              level % 2 == 1, level > 1};
            }
        }
    }
    text_ += "}; };";
    strokes_.erase(0);
    if (!further.empty()) {
        throw std::length_error("the on-screen keys have more characters than one layout can hold");
    }
}

std::optional<CharacterKeymap::Stroke> CharacterKeymap::stroke_for(char32_t character) const {
    const auto found = strokes_.find(character);
    return found == strokes_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace aza::display
