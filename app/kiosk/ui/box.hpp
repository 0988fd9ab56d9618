#pragma once

#include <algorithm>

namespace aza::kiosk {

/// A rectangle. Screens lay themselves out by cutting pieces off one.
struct Box {
    float x = 0;
    float y = 0;
    float width = 0;
    float height = 0;

    [[nodiscard]] float right() const { return x + width; }
    [[nodiscard]] float bottom() const { return y + height; }
    [[nodiscard]] float middle_x() const { return x + width / 2; }
    [[nodiscard]] float middle_y() const { return y + height / 2; }
    [[nodiscard]] bool contains(float point_x, float point_y) const {
        return point_x >= x && point_x < right() && point_y >= y && point_y < bottom();
    }

    [[nodiscard]] Box inset(float sides, float ends) const {
        return {x + sides, y + ends, width - 2 * sides, height - 2 * ends};
    }
    [[nodiscard]] Box inset(float margin) const { return inset(margin, margin); }
    /// A box of at most this size, in the middle.
    [[nodiscard]] Box centred(float most_width, float most_height) const {
        return inset(std::max(0.F, width - most_width) / 2, std::max(0.F, height - most_height) / 2);
    }
    /// One of `count` equal columns; `first` and `span` may be fractions.
    [[nodiscard]] Box column(float first, float count, float gap, float span = 1) const {
        const float pitch = (width + gap) / count;
        return {x + first * pitch, y, span * pitch - gap, height};
    }
    [[nodiscard]] Box row(float index, float count, float gap) const {
        const float pitch = (height + gap) / count;
        return {x, y + index * pitch, width, pitch - gap};
    }
    /// A cell of a grid that is filled row by row.
    [[nodiscard]] Box cell(std::size_t index, std::size_t columns, std::size_t rows, float gap) const {
        const std::size_t line = index / columns;
        return row(static_cast<float>(line), static_cast<float>(rows), gap)
            .column(static_cast<float>(index % columns), static_cast<float>(columns), gap);
    }

    // Each returns the piece, and leaves the rest less the gap.

    Box cut_top(float size, float gap = 0) {
        const Box piece{x, y, width, size};
        y += size + gap;
        height -= size + gap;
        return piece;
    }
    Box cut_bottom(float size, float gap = 0) {
        const Box piece{x, bottom() - size, width, size};
        height -= size + gap;
        return piece;
    }
    Box cut_left(float size, float gap = 0) {
        const Box piece{x, y, size, height};
        x += size + gap;
        width -= size + gap;
        return piece;
    }
    Box cut_right(float size, float gap = 0) {
        const Box piece{right() - size, y, size, height};
        width -= size + gap;
        return piece;
    }
};

}  // namespace aza::kiosk
