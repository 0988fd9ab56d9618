#pragma once

#include <vector>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

/// Other programs' windows, and the little that a window manager would do for them where there is none.
class Guests {
public:
    Guests(Display* display, std::vector<WindowId> own_windows);

    /// Before the cover takes the focus.
    void remember_focus();
    /// Back to where it was, or else to the uppermost window.
    void return_focus();
    /// Moves all windows out of the strip.
    void arrange(const Area& strip, const Area& monitor);
    /// Keeps them out, and gives the keyboard to each new one. Takes news about top-level windows.
    void handle(const XEvent& event, const Area& strip, const Area& monitor);

private:
    [[nodiscard]] bool is_own(WindowId window) const;
    /// Not ours, and no menu or tooltip.
    [[nodiscard]] bool is_application_window(WindowId window) const;
    [[nodiscard]] bool can_keep_focus(WindowId window) const;
    void focus_uppermost();
    void keep_below(WindowId window, const Area& strip, const Area& monitor);

    Display* display_;
    std::vector<WindowId> own_windows_;
    WindowId remembered_focus_ = None;
};

}  // namespace aza::platform
