#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/config/settings.hpp"

namespace aza::kiosk {

/// The characters of three rows of keys, without and with Shift.
struct KeyLayer {
    using Rows = std::vector<std::string>;
    Rows plain;
    Rows shifted;
};

/// From assets/keyboards/.
struct KeyLayout {
    std::string label;
    KeyLayer letters;
    KeyLayer symbols;
    KeyLayer accents;
};

inline constexpr std::array keyboard_layouts{KeyboardLayout::swiss_german, KeyboardLayout::swiss_french,
                                             KeyboardLayout::german, KeyboardLayout::us};

const KeyLayout& keys_of(KeyboardLayout layout);
/// Of every layout and layer, some more than once.
std::u32string all_key_characters();
KeyboardLayout usual_layout(Language language);

}  // namespace aza::kiosk
