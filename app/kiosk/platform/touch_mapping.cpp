#include "app/kiosk/platform/touch_mapping.hpp"

#include <iostream>
#include <utility>

#include "app/kiosk/platform/devices.hpp"

namespace aza::platform {
namespace {

std::array<float, 9> matrix_for(const Monitor& monitor, const Area& screen) {
    const auto share = [](int part, int whole) {
        return static_cast<float>(part) / static_cast<float>(whole);
    };
    const float x = share(monitor.area.left, screen.width());
    const float y = share(monitor.area.top, screen.height());
    const float width = share(monitor.area.width(), screen.width());
    const float height = share(monitor.area.height(), screen.height());
    switch (monitor.rotation & ~(RR_Reflect_X | RR_Reflect_Y)) {
        case RR_Rotate_90: return {0, -width, x + width, height, 0, y, 0, 0, 1};
        case RR_Rotate_180: return {-width, 0, x + width, 0, -height, y + height, 0, 0, 1};
        case RR_Rotate_270: return {0, width, x, -height, 0, y + height, 0, 0, 1};
        default: return {width, 0, x, 0, height, y, 0, 0, 1};
    }
}

}  // namespace

TouchMapping::~TouchMapping() {
    for (const auto& [device, matrix] : std::map(applied_)) {
        apply(device, identity);
    }
}

std::size_t TouchMapping::follow(const Monitors& monitors) {
    const auto named = std::find_if(monitors.all.begin(), monitors.all.end(),
                                    [this](const Monitor& monitor) { return monitor.name == named_; });
    std::optional<std::size_t> main;
    if (!named_.empty() && named != monitors.all.end()) {
        main = static_cast<std::size_t>(named - monitors.all.begin());
    } else if (!named_.empty()) {
        advise("touch_monitor: there is no monitor '" + named_ + "'", monitors);
    }
    for (const TouchPanel& panel : find_touch_panels(display_)) {
        const std::optional<std::size_t> found = monitor_under(panel, monitors.all, named_);
        if (!found && named_.empty() && monitors.all.size() > 1) {
            advise("touch goes to the primary monitor; if that is wrong, set touch_monitor", monitors);
        }
        apply(panel.device, matrix_for(monitors.all[found.value_or(0)], monitors.screen));
        main = std::min(main.value_or(monitors.all.size()), found.value_or(0));
    }
    return main.value_or(0);
}

void TouchMapping::apply(int device, Matrix matrix) {
    const auto known = applied_.find(device);
    if (matrix == identity && known == applied_.end()) {
        return;
    }
    const Atom property = atom(display_, "Coordinate Transformation Matrix");
    Atom type = None;
    int format = 0;
    unsigned long count = 0;
    unsigned long left_over = 0;
    unsigned char* bytes = nullptr;
    XIGetProperty(display_, device, property, 0, identity.size(), False, AnyPropertyType, &type, &format,
                  &count, &left_over, &bytes);
    const Owned<Matrix> current(reinterpret_cast<Matrix*>(bytes));
    if (current && format == 32 && count == identity.size() &&
        (*current == identity || (known != applied_.end() && *current == known->second))) {
        XIChangeProperty(display_, device, property, type, format, PropModeReplace,
                         reinterpret_cast<unsigned char*>(matrix.data()), identity.size());
        applied_[device] = matrix;
    }
}

void TouchMapping::advise(const std::string& advice, const Monitors& monitors) {
    std::string text = advice + "; the monitors are";
    for (const Monitor& monitor : monitors.all) {
        text += " " + monitor.name;
    }
    if (std::exchange(last_advice_, text) != text) {
        std::cerr << "aza-kiosk: " << text << '\n';
    }
}

}  // namespace aza::platform
