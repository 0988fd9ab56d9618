#include "app/kiosk/platform/idle_clock.hpp"

#include <X11/extensions/scrnsaver.h>

#include <ctime>
#include <utility>

#include "app/kiosk/platform/devices.hpp"

namespace aza::platform {
namespace {

/// Unlike the steady clock, this runs on while the machine is suspended.
std::chrono::milliseconds time_since_boot() {
    timespec now{};
    clock_gettime(CLOCK_BOOTTIME, &now);
    return std::chrono::seconds(now.tv_sec) + std::chrono::milliseconds(now.tv_nsec / 1'000'000);
}

}  // namespace

IdleClock::IdleClock(Display* display)
    : display_(display), last_input_(time_since_boot()), last_position_(pointer_position()) {
    EventMask mask(XIAllMasterDevices, {XI_RawKeyPress, XI_RawKeyRelease, XI_RawButtonPress, XI_RawMotion,
                                        XI_RawTouchBegin, XI_RawTouchUpdate, XI_RawTouchEnd});
    XISelectEvents(display, DefaultRootWindow(display), mask.get(), 1);
}

void IdleClock::note_input() {
    last_input_ = time_since_boot();
}

std::chrono::milliseconds IdleClock::idle_time() {
    // Remote-control tools move the pointer without a raw event; only the screen saver knows when.
    const Point position = pointer_position();
    XScreenSaverInfo saver{};
    if (std::exchange(last_position_, position) != position &&
        XScreenSaverQueryInfo(display_, DefaultRootWindow(display_), &saver) != 0) {
        last_input_ = std::max(last_input_, time_since_boot() - std::chrono::milliseconds(saver.idle));
    }
    return time_since_boot() - last_input_;
}

Point IdleClock::pointer_position() const {
    WindowId root = None;
    WindowId child = None;
    Point position;
    Point relative;
    unsigned buttons = 0;
    XQueryPointer(display_, DefaultRootWindow(display_), &root, &child, &position.x, &position.y, &relative.x,
                  &relative.y, &buttons);
    return position;
}

}  // namespace aza::platform
