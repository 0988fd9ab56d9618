#pragma once

#include <set>

#include "app/kiosk/platform/devices.hpp"
#include "app/kiosk/platform/input_queue.hpp"

namespace aza::platform {

/// Turns the mouse and every finger into presses, moves and releases. Each press ends exactly once.
class Pointers {
public:
    Pointers(Display* display, WindowId window, InputQueue& queue);

    void handle(const XIDeviceEvent& event, bool woke_screen);
    /// Cancels all presses, and from now on counts from this point of the window that gets the events.
    void start_over(Point corner);

private:
    void report(Input::Kind kind, int pointer, const XIDeviceEvent& event, bool woke_screen);
    void show_cursor(Cursor cursor);

    Display* display_;
    WindowId window_;
    InputQueue& queue_;
    Cursor arrow_;
    Cursor blank_;
    Cursor shown_ = None;
    Point corner_;
    std::set<int> pressed_;
    std::uint32_t latest_milliseconds_ = 0;
};

}  // namespace aza::platform
