// Draws in units onto ImGui's draw list, on whole pixels. Text is drawn as it is, and never copied.
#pragma once

#include <imgui.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/kiosk/ui/box.hpp"
#include "app/kiosk/ui/fonts.hpp"
#include "app/kiosk/ui/theme.hpp"

namespace aza::kiosk {

enum class Align { start, centre, end };

struct TextStyle {
    Colour colour;
    TextSize size = TextSize::body;
    Weight weight = Weight::regular;
    Align across = Align::start;
    Align down = Align::centre;
    /// For names, which can be of any length: they end in an ellipsis where no size fits.
    bool may_shorten = false;
};

/// What a frame drew, in pixels, for whoever checks the layout. It holds no text.
struct Inspection {
    struct Line {
        Box box;
        Colour ink;
        Colour surface;
        bool clipped = false;
    };
    std::vector<std::pair<Box, Colour>> surfaces;
    std::vector<Line> lines;
};

class Canvas {
public:
    Canvas(ImDrawList& list, Fonts& fonts, float scale, bool large_text, Inspection* inspection);
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;
    ~Canvas();

    [[nodiscard]] Box to_pixels(const Box& box) const;
    [[nodiscard]] float scale() const { return scale_; }

    void fill(const Box& box, Colour colour, float radius = 0);
    /// Inside the box's edge.
    void outline(const Box& box, Colour colour, float radius, float thickness);
    void dot(float x, float y, float radius, Colour colour);
    void stroke(std::span<const ImVec2> points, Colour colour, float thickness, bool closed = false);
    /// Angles are in turns, clockwise from the right.
    void arc(float x, float y, float radius, float from, float to, Colour colour, float thickness);
    /// Takes pixels, so that the caller can keep a texture's own grid.
    void picture(const Box& pixels, ImTextureID texture, Tint tint);

    /// Wraps, at the largest size that fits. Returns the box that the text took.
    Box text(const Box& box, std::string_view text, const TextStyle& style);
    /// Of one line, at the style's own size.
    float width_of(std::string_view text, const TextStyle& style);
    /// The font that `text` tries first.
    Font& font_for(TextSize size, Weight weight) { return font_at(first_step(size), weight); }

private:
    [[nodiscard]] std::size_t first_step(TextSize size) const;
    Font& font_at(std::size_t step, Weight weight);
    void draw_line(Font& font, float x, float y, std::string_view line, Colour colour);
    void record(const Box& box, Colour ink, bool clipped);

    ImDrawList& list_;
    Fonts& fonts_;
    float scale_;
    bool large_text_;
    Inspection* inspection_;
    /// Each font has a channel of the draw list, above the shapes, which keeps the draw calls few.
    std::vector<const Font*> channels_;
};

}  // namespace aza::kiosk
