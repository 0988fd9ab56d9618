#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace aza::display {

/// A keyboard layout that has every character of the on-screen keys. It is the US layout with the rest on its
/// third and fourth level, because browsers also go by where a key lies, and take an unusual place for a
/// command.
class CharacterKeymap {
public:
    struct Stroke {
        /// As the kernel numbers keys.
        std::uint32_t key = 0;
        bool shift = false;
        bool third_level = false;
    };

    /// Throws std::length_error if the characters outside ASCII are more than the 94 places that are free.
    explicit CharacterKeymap(std::u32string_view characters);

    /// In XKB's text format.
    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] std::optional<Stroke> stroke_for(char32_t character) const;

private:
    std::string text_;
    std::map<char32_t, Stroke> strokes_;
};

}  // namespace aza::display
