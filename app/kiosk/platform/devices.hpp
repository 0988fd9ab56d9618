// Small conveniences over XInput2.
#pragma once

#include <X11/extensions/XInput2.h>

#include <array>
#include <initializer_list>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

class EventMask {
public:
    EventMask(int device, std::initializer_list<int> events) {
        for (const int event : events) {
            XISetMask(bits_.data(), event);
        }
        mask_ = {device, static_cast<int>(bits_.size()), bits_.data()};
    }
    EventMask(const EventMask&) = delete;
    EventMask& operator=(const EventMask&) = delete;

    XIEventMask* get() { return &mask_; }

    /// All that the kiosk reads from keyboards, mice and touchscreens.
    static EventMask of_inputs(int device) {
        return {device,
                {XI_KeyPress, XI_KeyRelease, XI_ButtonPress, XI_ButtonRelease, XI_Motion, XI_TouchBegin,
                 XI_TouchUpdate, XI_TouchEnd}};
    }

private:
    std::array<unsigned char, XIMaskLen(XI_LASTEVENT)> bits_{};
    XIEventMask mask_{};
};

class Devices {
public:
    /// `which` is XIAllDevices or XIAllMasterDevices.
    Devices(Display* display, int which) : first_(XIQueryDevice(display, which, &count_)) {}

    [[nodiscard]] const XIDeviceInfo* begin() const { return first_.get(); }
    [[nodiscard]] const XIDeviceInfo* end() const { return first_ ? first_.get() + count_ : nullptr; }

private:
    int count_ = 0;
    Owned<XIDeviceInfo, XIFreeDeviceInfo> first_;
};

}  // namespace aza::platform
