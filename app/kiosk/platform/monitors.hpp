#pragma once

#include <X11/extensions/Xrandr.h>

#include <string>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

struct Monitor {
    /// As xrandr lists it.
    std::string name;
    Area area;
    Rotation rotation = RR_Rotate_0;
    /// In millimetres, the longer side first; zero where the monitor states nothing plausible.
    Size physical_size;
    float pixels_per_millimetre = 96 / 25.4F;

    bool operator==(const Monitor&) const = default;
};

struct Monitors {
    /// The X screen, which holds every monitor.
    Area screen;
    /// Never empty, and the primary one first. Of monitors that mirror each other, only one.
    std::vector<Monitor> all;

    bool operator==(const Monitors&) const = default;
    static Monitors read(Display* display);
};

}  // namespace aza::platform
