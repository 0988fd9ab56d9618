#include "app/kiosk/ui/theme.hpp"

#include <algorithm>
#include <cmath>

namespace aza::kiosk {
namespace {

constexpr Tint tint(std::uint32_t surface, std::uint32_t ink) {
    return {Colour{surface}, Colour{ink}};
}

constexpr Palette light_palette{
    .background = Colour{0xEAF0F3},
    .card = Colour{0xFFFFFF},
    .text = Colour{0x12212B},
    .muted_text = Colour{0x3B4B57},
    .hairline = Colour{0xCFD9E0},
    .field_border = Colour{0x7F909C},
    .primary = tint(0x0A5664, 0xFFFFFF),
    .secondary = tint(0xE4F0F2, 0x084A56),
    .key = tint(0xFFFFFF, 0x12212B),
    .special_key = tint(0xD5DFE5, 0x12212B),
    .pressed = tint(0x06343D, 0xFFFFFF),
    .information = tint(0xD5E8F0, 0x0B4058),
    .success = tint(0xD6EFDF, 0x0A4727),
    .warning = tint(0xFCECC4, 0x553600),
    .error = tint(0xFBE0DF, 0x7D1119),
};

constexpr Palette dark_palette{
    .background = Colour{0x0D151B},
    .card = Colour{0x18242D},
    .text = Colour{0xF1F6F8},
    .muted_text = Colour{0xBAC8D1},
    .hairline = Colour{0x2B3A45},
    .field_border = Colour{0x708391},
    .primary = tint(0x82D5E0, 0x05222A),
    .secondary = tint(0x223741, 0xB5E8EF),
    .key = tint(0x26343F, 0xF1F6F8),
    .special_key = tint(0x18242D, 0xF1F6F8),
    .pressed = tint(0xC9F0F5, 0x05222A),
    .information = tint(0x143243, 0xC3E5F7),
    .success = tint(0x123724, 0xBCEFD0),
    .warning = tint(0x3F2F0A, 0xFFE3A1),
    .error = tint(0x47181C, 0xFFD3D1),
};

float scale_of(platform::Size panel) {
    const auto width = static_cast<float>(std::max(panel.width, 1));
    const auto height = static_cast<float>(std::max(panel.height, 1));
    if (height > width) {
        return std::min(width / 720, height / 1240);
    }
    // The roomy layout wants 760 units of height. Where that would shrink targets, the compact one takes
    // over.
    const float roomy = std::min(width / 1000, height / 760);
    return roomy >= 0.9F ? roomy : std::min(width / 1000, height / 600);
}

}  // namespace

const Palette& palette_of(Theme theme) {
    return theme == Theme::dark ? dark_palette : light_palette;
}

Metrics Metrics::of(platform::Size panel, float pixels_per_millimetre) {
    Metrics metrics;
    metrics.scale = std::max(scale_of(panel), 0.3F);
    metrics.width = static_cast<float>(panel.width) / metrics.scale;
    metrics.height = static_cast<float>(panel.height) / metrics.scale;
    metrics.portrait = panel.height > panel.width;
    metrics.compact = static_cast<float>(panel.height) / metrics.scale < 755;
    metrics.units_per_millimetre = pixels_per_millimetre / metrics.scale;
    metrics.gap = metrics.compact ? 7 : 10;
    metrics.margin = metrics.compact ? 8 : 18;
    metrics.padding = metrics.compact ? 12 : 26;
    metrics.field_height = metrics.compact ? 60 : 66;
    metrics.bar_row = std::max(52.F, std::round(48 * metrics.scale)) / metrics.scale;
    return metrics;
}

}  // namespace aza::kiosk
