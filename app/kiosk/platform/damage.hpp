#pragma once

#include <vector>

#include "app/kiosk/platform/triangles.hpp"

namespace aza::platform {

/// A few areas, outside which the two frames have the same pixels. None if they are the same frame.
std::vector<Area> changed_areas(const Triangles& before, const Triangles& after);

}  // namespace aza::platform
