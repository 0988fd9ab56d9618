// The system's fonts, for what Inter lacks. Nothing is read from the disk before such a character is shown.
#pragma once

#include <span>
#include <string_view>

#include "core/accounts/person.hpp"

namespace aza::kiosk {

/// A font file that stays mapped for the rest of the run.
struct SystemFont {
    std::span<char> file;
    int index = 0;
    /// Ascender plus descender.
    float line_height_in_ems = 1;
};

/// Null where Inter has the character, or where `can_draw` would refuse it.
const SystemFont* system_font_for(char32_t character);

/// Whether some font has each character, and their glyphs read properly side by side from left to right.
/// Arabic, Hebrew, Thai and the scripts of India need more than that.
bool can_draw(std::string_view text);

/// The name, or the user id where the name cannot be drawn.
inline const std::string& shown_name(const Person& person) {
    return can_draw(person.name) ? person.name : person.id;
}

}  // namespace aza::kiosk
