#include "app/kiosk/platform/taps.hpp"

#include <cstdlib>
#include <utility>

#include "app/kiosk/platform/touch_panels.hpp"

namespace aza::platform {

std::optional<Input> Taps::handle(const XIRawEvent& event) {
    constexpr int widest_tap = 24;
    const int type = event.evtype;
    const bool is_button = (type == XI_RawButtonPress || type == XI_RawButtonRelease) &&
                           event.detail == Button1 && (event.flags & XIPointerEmulated) == 0;
    if (!is_button && type != XI_RawTouchBegin && type != XI_RawTouchEnd) {
        return std::nullopt;
    }
    const Point position = pointer_position(display_);
    if (type == XI_RawButtonPress || type == XI_RawTouchBegin) {
        start_ = start_ && !is_button ? std::nullopt : std::optional(position);
        return std::nullopt;
    }
    const std::optional<Point> start = std::exchange(start_, std::nullopt);
    const bool by_finger = !is_button || is_touch_panel(event.sourceid);
    const bool is_tap =
        by_finger && start && std::abs(position.x - start->x) + std::abs(position.y - start->y) <= widest_tap;
    return Input{.kind = is_tap ? Input::Kind::seen_tap : Input::Kind::seen_click,
                 .x = static_cast<float>(position.x),
                 .y = static_cast<float>(position.y)};
}

bool Taps::is_touch_panel(int device) {
    if (!panels_) {
        panels_.emplace();
        for (const TouchPanel& panel : find_touch_panels(display_)) {
            panels_->insert(panel.device);
        }
    }
    return panels_->contains(device);
}

}  // namespace aza::platform
