#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/kiosk/platform/monitors.hpp"

namespace aza::platform {

/// A touchscreen, or one that passes itself off as a mouse with absolute positions.
struct TouchPanel {
    int device = 0;
    /// In millimetres, the longer side first; zero if the device does not say.
    Size physical_size;
};

std::vector<TouchPanel> find_touch_panels(Display* display);

/// The monitor that the panel lies on: the one `named`, the only one of the panel's size, or the one that is
/// built in. Nothing if none of these tells.
std::optional<std::size_t> monitor_under(const TouchPanel& panel, const std::vector<Monitor>& monitors,
                                         const std::string& named);

}  // namespace aza::platform
