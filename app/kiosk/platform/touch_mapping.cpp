#include "app/kiosk/platform/touch_mapping.hpp"

#include "app/kiosk/platform/devices.hpp"

namespace aza::platform {
namespace {

bool is_touchscreen(const XIDeviceInfo& device) {
    return device.use == XISlavePointer &&
           std::any_of(device.classes, device.classes + device.num_classes, [](const XIAnyClassInfo* each) {
               return each->type == XITouchClass &&
                      reinterpret_cast<const XITouchClassInfo*>(each)->mode == XIDirectTouch;
           });
}

}  // namespace

void TouchMapping::follow(const Monitors& monitors) {
    const auto share = [](int part, int whole) {
        return static_cast<float>(part) / static_cast<float>(whole);
    };
    const float x = share(monitors.main.left, monitors.screen.width());
    const float y = share(monitors.main.top, monitors.screen.height());
    const float width = share(monitors.main.width(), monitors.screen.width());
    const float height = share(monitors.main.height(), monitors.screen.height());
    switch (monitors.rotation & ~(RR_Reflect_X | RR_Reflect_Y)) {
        case RR_Rotate_90: apply({0, -width, x + width, height, 0, y, 0, 0, 1}); break;
        case RR_Rotate_180: apply({-width, 0, x + width, 0, -height, y + height, 0, 0, 1}); break;
        case RR_Rotate_270: apply({0, width, x, -height, 0, y + height, 0, 0, 1}); break;
        default: apply({width, 0, x, 0, height, y, 0, 0, 1});
    }
}

void TouchMapping::apply(Matrix matrix) {
    if (matrix == identity && applied_ == identity) {
        return;
    }
    const Atom property = atom(display_, "Coordinate Transformation Matrix");
    for (const XIDeviceInfo& device : Devices(display_, XIAllDevices)) {
        if (!is_touchscreen(device)) {
            continue;
        }
        Atom type = None;
        int format = 0;
        unsigned long count = 0;
        unsigned long left_over = 0;
        unsigned char* bytes = nullptr;
        XIGetProperty(display_, device.deviceid, property, 0, identity.size(), False, AnyPropertyType, &type,
                      &format, &count, &left_over, &bytes);
        const Owned<Matrix> current(reinterpret_cast<Matrix*>(bytes));
        if (current && format == 32 && count == identity.size() &&
            (*current == identity || *current == applied_)) {
            XIChangeProperty(display_, device.deviceid, property, type, format, PropModeReplace,
                             reinterpret_cast<unsigned char*>(matrix.data()), identity.size());
        }
    }
    applied_ = matrix;
}

}  // namespace aza::platform
