#pragma once

#include <array>
#include <cmath>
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
    /// The machine's power button.
    power,
    page_up,
    page_down,
    /// One notch of the mouse wheel.
    wheel_up,
    wheel_down,
};

/// As XKB counts them.
struct Modifiers {
    std::uint32_t depressed = 0;
    std::uint32_t latched = 0;
    std::uint32_t locked = 0;
    std::uint32_t group = 0;
    bool operator==(const Modifiers&) const = default;
};

/// A key as the application gets it.
struct RawKey {
    enum class Kind { none, press, release, modifiers };
    Kind kind = Kind::none;
    /// As X11 numbers keys.
    std::uint32_t code = 0;
    Modifiers modifiers;
    /// For Window::layout.
    unsigned layout = 0;
};

inline constexpr std::uint32_t double_press_milliseconds = 300;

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
        /// These two only tell of the end of a press, which may have gone to the application.
        seen_click,
        seen_tap,
    };

    Kind kind = Kind::none;
    /// Tells fingers apart; the mouse is 0.
    int pointer = 0;
    /// In the window's pixels.
    float x = 0;
    float y = 0;
    char32_t character = 0;
    /// The dead key, if any, and the key that made the character, as a US keyboard prints them without Shift.
    /// All 0 for what no physical key typed.
    std::array<char, 2> places{};
    Key key = Key::none;
    bool shift = false;
    /// Made by holding the key down.
    bool repeated = false;
    /// The first press after the display was dark.
    bool woke_screen = false;
    /// From the device that the setting badge_reader names. It has no RawKey.
    bool from_badge_reader = false;
    /// When it happened; only differences mean anything.
    std::uint32_t milliseconds = 0;
    /// While an application is shown. It may come with kind `none`.
    RawKey raw;
};

/// Whether the second press is the other half of the first.
inline bool is_double_tap(const Input& first, const Input& second) {
    constexpr float reach_in_pixels = 16;
    return second.milliseconds - first.milliseconds < double_press_milliseconds &&
           std::hypot(second.x - first.x, second.y - first.y) < reach_in_pixels;
}

/// Whether a `text` input can carry the character: all but the control characters.
constexpr bool is_printable(char32_t character) {
    return character >= U' ' && (character < 0x7F || character > 0x9F);
}

}  // namespace aza::platform
