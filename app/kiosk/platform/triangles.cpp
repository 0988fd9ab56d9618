#include "app/kiosk/platform/triangles.hpp"

#include <bit>

namespace aza::platform {
namespace {

std::uint64_t mixed(std::uint64_t state, std::uint64_t value) {
    state = (state ^ value) * 0x9E3779B97F4A7C15U;
    return state ^ (state >> 32U);
}

std::uint64_t bits_of(float first, float second) {
    return std::uint64_t{std::bit_cast<std::uint32_t>(first)} << 32U | std::bit_cast<std::uint32_t>(second);
}

std::uint64_t fingerprint_of(const ImDrawVert& vertex) {
    return mixed(mixed(mixed(1, bits_of(vertex.pos.x, vertex.pos.y)), bits_of(vertex.uv.x, vertex.uv.y)),
                 vertex.col);
}

/// Also turns what no screen has, such as FLT_MAX or NaN, into a number that fits.
int pixel_of(float coordinate) {
    constexpr float far = 1e6F;
    return coordinate > 0 ? static_cast<int>(std::min(coordinate, far)) : 0;
}

Area bounds_of(const ImVec2& a, const ImVec2& b, const ImVec2& c) {
    // A pixel is drawn when its centre is inside, so a quarter of a pixel covers the rasteriser's rounding.
    constexpr float up = 0.75F;
    return {pixel_of(std::min({a.x, b.x, c.x})), pixel_of(std::min({a.y, b.y, c.y})),
            pixel_of(std::max({a.x, b.x, c.x}) + up), pixel_of(std::max({a.y, b.y, c.y}) + up)};
}

void add_triangles(const ImDrawList& list, const ImDrawCmd& command, const Area& canvas,
                   Triangles& triangles) {
    const Area clip = clip_area(command, canvas);
    const ImVec4& edges = command.ClipRect;
    const std::uint64_t shared =
        mixed(mixed(mixed(1, reinterpret_cast<std::uintptr_t>(command.TextureId)), bits_of(edges.x, edges.y)),
              bits_of(edges.z, edges.w));
    const ImDrawVert* vertices = list.VtxBuffer.Data + command.VtxOffset;
    const ImDrawIdx* indices = list.IdxBuffer.Data + command.IdxOffset;
    for (unsigned first = 0; first + 2 < command.ElemCount; first += 3) {
        const ImDrawVert& a = vertices[indices[first]];
        const ImDrawVert& b = vertices[indices[first + 1]];
        const ImDrawVert& c = vertices[indices[first + 2]];
        if (const Area bounds = bounds_of(a.pos, b.pos, c.pos).within(clip); !bounds.empty()) {
            const std::uint64_t fingerprint =
                mixed(mixed(mixed(shared, fingerprint_of(a)), fingerprint_of(b)), fingerprint_of(c));
            triangles.push_back({fingerprint, bounds, {&a, &b, &c}, &command});
        }
    }
}

}  // namespace

Area clip_area(const ImDrawCmd& command, const Area& canvas) {
    const ImVec4& edges = command.ClipRect;
    return Area{pixel_of(edges.x), pixel_of(edges.y), pixel_of(edges.z), pixel_of(edges.w)}.within(canvas);
}

void list_triangles(const ImDrawData& frame, const Area& canvas, Triangles& triangles) {
    triangles.clear();
    for (int index = 0; index < frame.CmdListsCount; ++index) {
        const ImDrawList& list = *frame.CmdLists[index];
        for (const ImDrawCmd& command : list.CmdBuffer) {
            add_triangles(list, command, canvas, triangles);
        }
    }
}

}  // namespace aza::platform
