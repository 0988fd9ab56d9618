#include "app/kiosk/platform/touch_panels.hpp"

#include <cmath>
#include <span>
#include <string_view>

#include "app/kiosk/platform/devices.hpp"

namespace aza::platform {
namespace {

/// A virtual machine's or a remote viewer's pointer is absolute too, and means the whole screen.
bool is_virtual_pointer(std::string_view name) {
    const auto holds = [name](std::string_view part) { return name.find(part) != std::string_view::npos; };
    return holds("XTEST") || holds("QEMU") || holds("VMware") || holds("VirtualBox") || holds("VNC") ||
           holds("vdagent");
}

std::optional<TouchPanel> as_touch_panel(const XIDeviceInfo& device) {
    std::array<std::optional<int>, 2> sides;
    for (const XIAnyClassInfo* each :
         std::span(device.classes, static_cast<std::size_t>(device.num_classes))) {
        if (each->type == XITouchClass &&
            reinterpret_cast<const XITouchClassInfo*>(each)->mode != XIDirectTouch) {
            return std::nullopt;
        }
        const auto* axis =
            each->type == XIValuatorClass ? reinterpret_cast<const XIValuatorClassInfo*>(each) : nullptr;
        if (axis != nullptr && axis->number < 2 && axis->mode == XIModeAbsolute && axis->max > axis->min) {
            // The resolution is in units to the metre.
            sides.at(axis->number) = axis->resolution > 1
                                         ? static_cast<int>(1000 * (axis->max - axis->min) / axis->resolution)
                                         : 0;
        }
    }
    if (device.use != XISlavePointer || !sides[0] || !sides[1] || is_virtual_pointer(device.name)) {
        return std::nullopt;
    }
    return TouchPanel{device.deviceid, {std::max(*sides[0], *sides[1]), std::min(*sides[0], *sides[1])}};
}

template <class Test>
std::optional<std::size_t> only_monitor(const std::vector<Monitor>& monitors, Test test) {
    if (std::count_if(monitors.begin(), monitors.end(), test) != 1) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(std::find_if(monitors.begin(), monitors.end(), test) - monitors.begin());
}

}  // namespace

std::vector<TouchPanel> find_touch_panels(Display* display) {
    std::vector<TouchPanel> panels;
    for (const XIDeviceInfo& device : Devices(display, XIAllDevices)) {
        if (const auto panel = as_touch_panel(device)) {
            panels.push_back(*panel);
        }
    }
    return panels;
}

std::optional<std::size_t> monitor_under(const TouchPanel& panel, const std::vector<Monitor>& monitors,
                                         const std::string& named) {
    const auto is_named = [&](const Monitor& monitor) { return !named.empty() && monitor.name == named; };
    const auto has_its_size = [&](const Monitor& monitor) {
        const auto close = [](int one, int other) { return 20 * std::abs(one - other) < one; };
        return close(panel.physical_size.width, monitor.physical_size.width) &&
               close(panel.physical_size.height, monitor.physical_size.height);
    };
    const auto is_built_in = [](const Monitor& monitor) {
        return monitor.name.starts_with("eDP") || monitor.name.starts_with("LVDS") ||
               monitor.name.starts_with("DSI");
    };
    for (const auto& found : {only_monitor(monitors, is_named), only_monitor(monitors, has_its_size),
                              only_monitor(monitors, is_built_in)}) {
        if (found) {
            return found;
        }
    }
    return std::nullopt;
}

}  // namespace aza::platform
