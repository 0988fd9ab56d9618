#pragma once

#include <array>
#include <map>

#include "app/kiosk/platform/touch_panels.hpp"

namespace aza::platform {

/// Lays each touch panel onto its monitor. X11 stretches them over all monitors and does not turn them with
/// the picture; a desktop would correct that, but a terminal has none. A calibration that someone else has
/// set is left alone.
class TouchMapping {
public:
    /// `named` is the setting touch_monitor.
    TouchMapping(Display* display, std::string named) : display_(display), named_(std::move(named)) {}
    TouchMapping(const TouchMapping&) = delete;
    TouchMapping& operator=(const TouchMapping&) = delete;
    ~TouchMapping();

    /// Returns the monitor that the kiosk's screens belong on: one that can be touched, or else the primary.
    std::size_t follow(const Monitors& monitors);

private:
    using Matrix = std::array<float, 9>;
    static constexpr Matrix identity{1, 0, 0, 0, 1, 0, 0, 0, 1};

    void apply(int device, Matrix matrix);
    void advise(const std::string& advice, const Monitors& monitors);

    Display* display_;
    std::string named_;
    std::map<int, Matrix> applied_;
    std::string last_advice_;
};

}  // namespace aza::platform
