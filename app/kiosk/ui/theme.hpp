// The whole look in one place: colours, text sizes and measures.
#pragma once

#include <array>
#include <cstdint>

#include "app/kiosk/platform/area.hpp"
#include "core/config/settings.hpp"

namespace aza::kiosk {

/// 0xRRGGBB.
enum class Colour : std::uint32_t {};

/// A surface with the colour of what stands on it, at a contrast of 7:1 or more.
struct Tint {
    Colour surface;
    Colour ink;
};

struct Palette {
    Colour background;
    Colour card;
    Colour text;
    Colour muted_text;
    Colour hairline;
    Colour field_border;
    Tint primary;
    Tint secondary;
    Tint key;
    Tint special_key;
    Tint pressed;
    Tint information;
    Tint success;
    Tint warning;
    Tint error;
};

const Palette& palette_of(Theme theme);

/// Scanners want black on white, whatever the theme.
constexpr Tint qr_tint{Colour{0xFFFFFF}, Colour{0x000000}};

/// Steps of the type scale. Large text is one step up; text that does not fit steps down.
enum class TextSize { tiny, small, body, heading, large, title, display };
constexpr std::array<float, 7> text_units{15, 17, 20, 24, 28, 34, 42};

/// Measures are in units, of which the smallest panel has 1000 by 600.
struct Metrics {
    /// No target is smaller: 44 pixels on the smallest panel.
    static constexpr float target = 56;
    static constexpr float radius = 12;
    static constexpr float card_radius = 22;

    /// Pixels in a unit.
    float scale = 1;
    float width = 0;
    float height = 0;
    bool portrait = false;
    /// A low panel: tighter spacing, and no row of digits on the keyboard.
    bool compact = false;
    float units_per_millimetre = 0;

    float gap = 0;
    float margin = 0;
    float padding = 0;
    float field_height = 0;
    /// A row above the application: no more than a finger needs.
    float bar_row = 0;

    static Metrics of(platform::Size panel, float pixels_per_millimetre);
    /// Upright, the message needs a row of its own.
    [[nodiscard]] float bar_height() const { return portrait ? 2 * bar_row : bar_row; }
};

}  // namespace aza::kiosk
