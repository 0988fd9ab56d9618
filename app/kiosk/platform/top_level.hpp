#pragma once

#include <optional>

#include "app/kiosk/platform/touch_mapping.hpp"

namespace aza::platform {

/// The kiosk's one top-level window, with the OpenGL window, the canvas, inside it. In full screen it spans
/// every monitor, stays on top, and has the canvas on the main one.
class TopLevel {
public:
    TopLevel(Display* display, WindowId canvas, bool windowed, std::string touch_monitor);

    /// On return it is on the screen, and has the focus.
    void open();
    void handle(const XEvent& event);
    /// Also due after a device was plugged in or out.
    void read_monitors();

    [[nodiscard]] WindowId id() const { return window_; }
    [[nodiscard]] const Monitors& monitors() const { return monitors_; }
    [[nodiscard]] const Monitor& main_monitor() const { return monitors_.all[main_]; }
    /// These two are within the window.
    [[nodiscard]] const Area& canvas_area() const { return canvas_area_; }
    [[nodiscard]] std::vector<Area> further_monitors() const;
    /// The canvas's corner on the X screen.
    [[nodiscard]] Point origin() const { return origin_; }
    [[nodiscard]] bool close_requested() const { return close_requested_; }

private:
    void lay_out();

    Display* display_;
    WindowId canvas_;
    bool windowed_;
    /// In a window, touch is the desktop's business.
    std::optional<TouchMapping> touch_mapping_;
    Monitors monitors_;
    std::size_t main_ = 0;
    WindowId window_ = None;
    int monitor_event_ = 0;
    Area canvas_area_;
    Point origin_;
    bool close_requested_ = false;
};

}  // namespace aza::platform
