#pragma once

#include <X11/extensions/Xrandr.h>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

struct Monitors {
    /// The X screen, which holds every monitor.
    Area screen;
    /// The primary monitor, or else the first.
    Area main;
    Rotation rotation = RR_Rotate_0;
    float pixels_per_millimetre = 96 / 25.4F;

    bool operator==(const Monitors&) const = default;
    static Monitors read(Display* display);
};

}  // namespace aza::platform
