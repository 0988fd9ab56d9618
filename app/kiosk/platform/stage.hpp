#pragma once

#include <optional>

#include "app/kiosk/platform/guests.hpp"
#include "app/kiosk/platform/monitors.hpp"
#include "app/kiosk/platform/shells.hpp"

namespace aza::platform {

/// Puts the canvas where its role demands, and keeps it there as monitors and other windows change.
class Stage {
public:
    enum class Role { frame, strip, cover };

    Stage(Display* display, WindowId canvas);

    /// On return the server has done it.
    void take_role(Role role, int strip_height);
    void handle(const XEvent& event);

    [[nodiscard]] std::optional<Role> role() const { return role_; }
    [[nodiscard]] const Shells& shells() const { return shells_; }
    [[nodiscard]] const Monitors& monitors() const { return monitors_; }
    /// The canvas, within its shell.
    [[nodiscard]] const Area& canvas_area() const { return canvas_area_; }
    /// Its corner on the X screen.
    [[nodiscard]] Point origin() const { return origin_; }

private:
    [[nodiscard]] WindowId shell_of(Role role) const;
    [[nodiscard]] Area strip_area() const;
    void lay_out();
    void enter(Role role);
    void leave(Role role);
    void handle_other_window(const XEvent& event);

    Display* display_;
    WindowId canvas_;
    Monitors monitors_;
    Size frame_size_;
    Shells shells_;
    Guests guests_;
    bool has_overlay_ = false;
    int monitor_event_ = 0;
    std::optional<Role> role_;
    int strip_height_ = 1;
    Area canvas_area_;
    Point origin_;
};

}  // namespace aza::platform
