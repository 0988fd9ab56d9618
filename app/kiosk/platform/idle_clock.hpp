#pragma once

#include <chrono>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

/// Time since anyone touched a device. The screen saver's own count will not do: a program that plays a
/// video keeps resetting it, and the terminal would never lock.
class IdleClock {
public:
    /// Asks for the raw events of all devices, which arrive whoever has the focus or a grab.
    explicit IdleClock(Display* display);

    void note_input();
    std::chrono::milliseconds idle_time();

private:
    [[nodiscard]] Point pointer_position() const;

    Display* display_;
    std::chrono::milliseconds last_input_{};
    Point last_position_;
};

}  // namespace aza::platform
