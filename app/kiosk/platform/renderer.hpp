#pragma once

#include <vector>

#include "app/kiosk/platform/triangles.hpp"

namespace aza::platform {

/// Draws these areas of the back buffer anew, and touches no other pixel.
void draw_areas(const Triangles& triangles, const std::vector<Area>& areas, Size canvas);

}  // namespace aza::platform
