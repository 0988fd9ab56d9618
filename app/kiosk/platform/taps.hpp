#pragma once

#include <optional>
#include <set>

#include "app/kiosk/platform/devices.hpp"
#include "app/kiosk/platform/input.hpp"

namespace aza::platform {

/// Sees clicks and taps through the raw events, and so also those that go to the application.
class Taps {
public:
    explicit Taps(Display* display) : display_(display) {}

    /// An input of kind `seen_click` or `seen_tap` at the end of each, in pixels of the X screen. A swipe, or
    /// two fingers, is no tap.
    std::optional<Input> handle(const XIRawEvent& event);
    void devices_changed() { panels_.reset(); }

private:
    bool is_touch_panel(int device);

    Display* display_;
    std::optional<std::set<int>> panels_;
    std::optional<Point> start_;
};

}  // namespace aza::platform
