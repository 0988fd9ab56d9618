#pragma once

#include <array>

#include "app/kiosk/platform/monitors.hpp"

namespace aza::platform {

/// Lays touchscreens onto the main monitor. X11 stretches them over all monitors and does not turn them with
/// the picture; a desktop would correct that, but a terminal has none. A calibration that someone else has
/// set is left alone.
class TouchMapping {
public:
    explicit TouchMapping(Display* display) : display_(display) {}
    TouchMapping(const TouchMapping&) = delete;
    TouchMapping& operator=(const TouchMapping&) = delete;
    ~TouchMapping() { apply(identity); }

    void follow(const Monitors& monitors);

private:
    using Matrix = std::array<float, 9>;
    static constexpr Matrix identity{1, 0, 0, 0, 1, 0, 0, 0, 1};

    void apply(Matrix matrix);

    Display* display_;
    Matrix applied_ = identity;
};

}  // namespace aza::platform
