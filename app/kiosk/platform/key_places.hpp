// A key code names a place on the keyboard, whatever the layout makes of it.
#pragma once

#include <string_view>

namespace aza::platform {

/// What a US keyboard prints at each key code, from 0; spaces stand where it prints no character.
inline constexpr std::string_view us_keys =
    R"(          1234567890-=  qwertyuiop[]  asdfghjkl;'` \zxcvbnm,./)";

/// 0 where a US keyboard has no character.
constexpr char us_character(int code) {
    const auto index = static_cast<std::size_t>(code);
    return index < us_keys.size() && us_keys[index] != ' ' ? us_keys[index] : '\0';
}

constexpr int us_key_code(char character) {
    return static_cast<int>(us_keys.find(character));
}

static_assert(us_key_code('1') == 10 && us_key_code('l') == 46 && us_key_code('/') == 61);

}  // namespace aza::platform
