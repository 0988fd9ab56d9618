#include "app/kiosk/ui/canvas.hpp"

#include <cmath>
#include <numbers>

#include "app/kiosk/ui/wrap.hpp"

namespace aza::kiosk {
namespace {

constexpr int channel_count = 1 + 2 * text_units.size();
constexpr float widest_fan = 256;
constexpr float line_spacing = 1.1F;
constexpr std::string_view ellipsis = "…";

ImU32 packed(Colour colour) {
    const auto value = static_cast<std::uint32_t>(colour);
    return IM_COL32((value >> 16U) & 0xFFU, (value >> 8U) & 0xFFU, value & 0xFFU, 0xFFU);
}

float aligned(Align align, float start, float room, float size) {
    return std::round(start +
                      (align == Align::start ? 0 : (room - size) / (align == Align::centre ? 2.F : 1.F)));
}

float pitch_of(const Font& font) {
    return std::round(font.line_height() * line_spacing);
}

std::size_t lines_that_fit(const Font& font, float height) {
    return height < font.line_height()
               ? 0
               : 1 + static_cast<std::size_t>((height - font.line_height()) / pitch_of(font));
}

bool all_fit(Font& font, const std::vector<std::string_view>& lines, const Box& box) {
    return lines.size() <= lines_that_fit(font, box.height) &&
           std::all_of(lines.begin(), lines.end(),
                       [&](auto line) { return font.width_of(line) <= box.width; });
}

}  // namespace

Canvas::Canvas(ImDrawList& list, Fonts& fonts, float scale, bool large_text, Inspection* inspection)
    : list_(list), fonts_(fonts), scale_(scale), large_text_(large_text), inspection_(inspection) {
    list_.ChannelsSplit(channel_count);
    if (inspection_ != nullptr) {
        *inspection_ = {};
    }
}

Canvas::~Canvas() {
    list_.ChannelsMerge();
}

Box Canvas::to_pixels(const Box& box) const {
    const float x = std::round(box.x * scale_);
    const float y = std::round(box.y * scale_);
    return {x, y, std::round(box.right() * scale_) - x, std::round(box.bottom() * scale_) - y};
}

void Canvas::fill(const Box& box, Colour colour, float radius) {
    const Box pixels = to_pixels(box);
    const auto add = [&](const Box& part, float rounding, ImDrawFlags corners) {
        list_.AddRectFilled({part.x, part.y}, {part.right(), part.bottom()}, packed(colour), rounding,
                            corners);
    };
    const float corner = std::round(radius * scale_);
    if (corner == 0 || pixels.width < widest_fan) {
        add(pixels, corner, ImDrawFlags_RoundCornersAll);
    } else {
        // ImGui fills a rounded box as a fan, whose long slivers are what software OpenGL is slowest at.
        const float cap = corner + 2;
        Box rest = pixels;
        add(rest.cut_left(cap, -1), corner, ImDrawFlags_RoundCornersLeft);
        add(rest.cut_right(cap, -1), corner, ImDrawFlags_RoundCornersRight);
        add(rest, 0, ImDrawFlags_RoundCornersNone);
    }
    if (inspection_ != nullptr) {
        inspection_->surfaces.emplace_back(pixels, colour);
    }
}

void Canvas::outline(const Box& box, Colour colour, float radius, float thickness) {
    const float width = std::max(1.F, std::round(thickness * scale_));
    const Box pixels = to_pixels(box).inset(width / 2);
    list_.PathRect({pixels.x, pixels.y}, {pixels.right(), pixels.bottom()}, radius * scale_ - width / 2);
    list_.PathStroke(packed(colour), ImDrawFlags_Closed, width);
}

void Canvas::dot(float x, float y, float radius, Colour colour) {
    list_.AddCircleFilled({x * scale_, y * scale_}, radius * scale_, packed(colour));
    if (inspection_ != nullptr) {
        inspection_->surfaces.emplace_back(to_pixels(Box{x, y, 0, 0}.inset(-radius)), colour);
    }
}

void Canvas::stroke(std::span<const ImVec2> points, Colour colour, float thickness, bool closed) {
    for (const ImVec2& point : points) {
        list_.PathLineTo({point.x * scale_, point.y * scale_});
    }
    list_.PathStroke(packed(colour), closed ? ImDrawFlags_Closed : ImDrawFlags_None, thickness * scale_);
}

void Canvas::arc(float x, float y, float radius, float from, float to, Colour colour, float thickness) {
    constexpr float turn = 2 * std::numbers::pi_v<float>;
    list_.PathArcTo({x * scale_, y * scale_}, radius * scale_, from * turn, to * turn, 32);
    list_.PathStroke(packed(colour), ImDrawFlags_None, thickness * scale_);
}

void Canvas::picture(const Box& pixels, ImTextureID texture, Tint tint) {
    const ImVec2 corner{pixels.x, pixels.y};
    const ImVec2 opposite{pixels.right(), pixels.bottom()};
    list_.AddRectFilled(corner, opposite, packed(tint.surface));
    list_.AddImage(texture, corner, opposite, {0, 0}, {1, 1}, packed(tint.ink));
}

Box Canvas::text(const Box& box, std::string_view text, const TextStyle& style) {
    const Box room = to_pixels(box);
    const auto nominal = static_cast<std::size_t>(style.size);
    const std::size_t last_step =
        nominal - std::min<std::size_t>(nominal, style.size > TextSize::body ? 2 : 1);
    std::size_t step = first_step(style.size);
    Font* font = &font_at(step, style.weight);
    auto lines = wrap(*font, text, room.width);
    while (step > last_step && !all_fit(*font, lines, room)) {
        font = &font_at(--step, style.weight);
        lines = wrap(*font, text, room.width);
    }

    const bool fits = all_fit(*font, lines, room);
    const std::size_t count =
        std::min(lines.size(), std::max<std::size_t>(1, lines_that_fit(*font, room.height)));
    const float height = font->line_height() + pitch_of(*font) * (static_cast<float>(count) - 1);
    Box taken{room.right(), aligned(style.down, room.y, room.height, height), 0, height};
    for (std::size_t index = 0; index < count; ++index) {
        std::string_view line = lines[index];
        const bool shortened =
            font->width_of(line) > room.width || (index + 1 == count && count < lines.size());
        const float tail = shortened ? font->width_of(ellipsis) : 0;
        if (shortened) {
            line = fitting_start(*font, text.substr(line.data() - text.data()), room.width - tail);
        }
        const float width = font->width_of(line) + tail;
        const float x = aligned(style.across, room.x, room.width, width);
        const float y = taken.y + pitch_of(*font) * static_cast<float>(index);
        draw_line(*font, x, y, line, style.colour);
        draw_line(*font, x + width - tail, y, shortened ? ellipsis : "", style.colour);
        record({x, y, width, font->line_height()}, style.colour, !fits && !style.may_shorten);
        taken.x = std::min(taken.x, x);
        taken.width = std::max(taken.width, width);
    }
    return {taken.x / scale_, taken.y / scale_, taken.width / scale_, count == 0 ? 0 : height / scale_};
}

float Canvas::width_of(std::string_view text, const TextStyle& style) {
    return font_for(style.size, style.weight).width_of(text) / scale_;
}

std::size_t Canvas::first_step(TextSize size) const {
    return std::min(static_cast<std::size_t>(size) + (large_text_ ? 1 : 0), text_units.size() - 1);
}

Font& Canvas::font_at(std::size_t step, Weight weight) {
    return fonts_.get(weight, text_units.at(step) * scale_);
}

void Canvas::draw_line(Font& font, float x, float y, std::string_view line, Colour colour) {
    if (font.face() == nullptr || line.empty()) {
        return;
    }
    auto channel = std::find(channels_.begin(), channels_.end(), &font);
    if (channel == channels_.end()) {
        channel = channels_.insert(channel, &font);
    }
    list_.ChannelsSetCurrent(1 + static_cast<int>(channel - channels_.begin()));
    list_.PushTextureID(font.texture());
    list_.AddText(font.face(), font.line_height(), {x, y}, packed(colour), line.data(),
                  line.data() + line.size());
    list_.PopTextureID();
    list_.ChannelsSetCurrent(0);
}

void Canvas::record(const Box& box, Colour ink, bool clipped) {
    if (inspection_ == nullptr) {
        return;
    }
    Colour surface = ink;
    for (const auto& drawn : inspection_->surfaces) {
        surface = drawn.first.contains(box.middle_x(), box.middle_y()) ? drawn.second : surface;
    }
    inspection_->lines.push_back({box, ink, surface, clipped});
}

}  // namespace aza::kiosk
