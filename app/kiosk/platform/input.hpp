#pragma once

#include <cstdint>

namespace aza::platform {

enum class Key {
    none,
    enter,
    escape,
    tab,
    backspace,
    erase,
    left,
    right,
    up,
    down,
    home,
    end,
    paste,
    clear_line,
    /// Super+L, which also arrives while the application has the keyboard.
    lock,
};

/// One thing that a finger, the mouse or a keyboard did. The queue keeps all of them, in order.
struct Input {
    enum class Kind {
        none,
        press,
        /// Only between press and release.
        move,
        release,
        /// A press that will get no release.
        cancel,
        /// A composed character; Space arrives here.
        text,
        key,
    };

    Kind kind = Kind::none;
    /// Tells fingers apart; the mouse is 0.
    int pointer = 0;
    /// In the window's pixels.
    float x = 0;
    float y = 0;
    char32_t character = 0;
    Key key = Key::none;
    bool shift = false;
    /// Made by holding the key down.
    bool repeated = false;
    /// When it happened; only differences mean anything.
    std::uint32_t milliseconds = 0;
};

/// Whether a `text` input can carry the character: all but the control characters.
constexpr bool is_printable(char32_t character) {
    return character >= U' ' && (character < 0x7F || character > 0x9F);
}

}  // namespace aza::platform
