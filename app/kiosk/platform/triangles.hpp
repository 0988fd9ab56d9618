#pragma once

#include <imgui.h>

#include <array>
#include <cstdint>

#include "app/kiosk/platform/area.hpp"
#include "app/kiosk/platform/wiping_allocator.hpp"

namespace aza::platform {

/// The unit in which frames are compared and redrawn. The pointers hold only as long as ImGui's frame.
struct Triangle {
    /// Of all that decides its pixels, and not of its place in ImGui's buffers.
    std::uint64_t fingerprint = 0;
    /// Every pixel that it can touch; never empty.
    Area bounds;
    std::array<const ImDrawVert*, 3> corners{};
    const ImDrawCmd* command = nullptr;
};

using Triangles = WipedVector<Triangle>;

Area clip_area(const ImDrawCmd& command, const Area& canvas);
/// Replaces `triangles` by those of the frame that can show, in drawing order.
void list_triangles(const ImDrawData& frame, const Area& canvas, Triangles& triangles);

}  // namespace aza::platform
