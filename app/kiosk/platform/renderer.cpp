// Tuned for software OpenGL, where every vertex and every blended pixel costs processor time. The fixed
// pipeline is all that ImGui needs, and spares the start a shader compiler.
#include "app/kiosk/platform/renderer.hpp"

#include <glad/gl.h>

namespace aza::platform {
namespace {

/// Below this, turning texture and blending off and on again costs more than it saves.
constexpr long least_plain_pixels = 96 * 96;

/// Of one opaque colour, and so the same without texture and blending.
bool is_plain(const Triangle& triangle) {
    const ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    const ImU32 colour = triangle.corners[0]->col;
    return (colour & IM_COL32_A_MASK) == IM_COL32_A_MASK && triangle.command->TextureId == atlas.TexID &&
           std::all_of(triangle.corners.begin(), triangle.corners.end(), [&](const ImDrawVert* corner) {
               return corner->col == colour && corner->uv.x == atlas.TexUvWhitePixel.x &&
                      corner->uv.y == atlas.TexUvWhitePixel.y;
           });
}

/// Whether the two are one of ImGui's filled rectangles, and hide all of the area.
bool hide_area(const Triangle& first, const Triangle& second, const Area& area) {
    if (!first.bounds.contains(area) || first.corners[0] != second.corners[0] ||
        first.corners[2] != second.corners[1] || first.command != second.command) {
        return false;
    }
    const ImVec2& from = first.corners[0]->pos;
    const ImVec2& to = first.corners[2]->pos;
    const ImVec2& upper_right = first.corners[1]->pos;
    const ImVec2& lower_left = second.corners[2]->pos;
    const bool upright =
        upper_right.x == to.x && upper_right.y == from.y && lower_left.x == from.x && lower_left.y == to.y;
    return upright && from.x <= static_cast<float>(area.left) && from.y <= static_cast<float>(area.top) &&
           to.x >= static_cast<float>(area.right) && to.y >= static_cast<float>(area.bottom) &&
           is_plain(first) && is_plain(second);
}

/// Collects triangles that share their state into one call.
class Painter {
public:
    explicit Painter(Size canvas) : canvas_(canvas) {}

    void paint(const Triangles& triangles, const Area& area) {
        area_ = area;
        for (std::size_t index = fill_background(triangles); index < triangles.size(); ++index) {
            const Triangle& triangle = triangles[index];
            if (const long pixels = triangle.bounds.within(area).pixels(); pixels > 0) {
                add(triangle, (plain_ || pixels >= least_plain_pixels) && is_plain(triangle));
            }
        }
        flush();
    }

private:
    /// Clears to the colour of the last rectangle that hides all before it; returns what follows that.
    std::size_t fill_background(const Triangles& triangles) {
        std::size_t next = triangles.size();
        while (next >= 2 && !hide_area(triangles[next - 2], triangles[next - 1], area_)) {
            --next;
        }
        const bool found = next >= 2;
        const ImVec4 colour =
            ImGui::ColorConvertU32ToFloat4(found ? triangles[next - 1].corners[0]->col : IM_COL32_BLACK);
        scissor(area_);
        glClearColor(colour.x, colour.y, colour.z, colour.w);
        glClear(GL_COLOR_BUFFER_BIT);
        return found ? next : 0;
    }

    void add(const Triangle& triangle, bool plain) {
        if (triangle.command != command_ || plain != plain_) {
            flush();
            command_ = triangle.command;
            plain_ = plain;
        }
        for (const ImDrawVert* corner : triangle.corners) {
            vertices_.push_back(*corner);
        }
    }

    void flush() {
        if (vertices_.empty()) {
            return;
        }
        scissor(clip_area(*command_, area_));
        for (const GLenum feature : {GL_TEXTURE_2D, GL_BLEND}) {
            (plain_ ? glDisable : glEnable)(feature);
        }
        glBindTexture(GL_TEXTURE_2D,
                      static_cast<GLuint>(reinterpret_cast<std::uintptr_t>(command_->TextureId)));
        glVertexPointer(2, GL_FLOAT, sizeof(ImDrawVert), &vertices_[0].pos);
        glTexCoordPointer(2, GL_FLOAT, sizeof(ImDrawVert), &vertices_[0].uv);
        glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(ImDrawVert), &vertices_[0].col);
        glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices_.size()));
        vertices_.clear();
    }

    void scissor(const Area& area) const {
        glScissor(area.left, canvas_.height - area.bottom, area.width(), area.height());
    }

    Size canvas_;
    Area area_;
    const ImDrawCmd* command_ = nullptr;
    bool plain_ = false;
    WipedVector<ImDrawVert> vertices_;
};

}  // namespace

void draw_areas(const Triangles& triangles, const std::vector<Area>& areas, Size canvas) {
    glViewport(0, 0, canvas.width, canvas.height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(0, canvas.width, canvas.height, 0, -1, 1);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDisable(GL_DITHER);
    for (const GLenum array : {GL_VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY}) {
        glEnableClientState(array);
    }
    glEnable(GL_SCISSOR_TEST);
    Painter painter(canvas);
    for (const Area& area : areas) {
        painter.paint(triangles, area);
    }
    glDisable(GL_SCISSOR_TEST);
}

}  // namespace aza::platform
