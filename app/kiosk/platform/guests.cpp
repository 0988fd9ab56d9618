#include "app/kiosk/platform/guests.hpp"

#include <utility>

#include "app/kiosk/platform/full_screen.hpp"

namespace aza::platform {

Guests::Guests(Display* display, std::vector<WindowId> own_windows)
    : display_(display), own_windows_(std::move(own_windows)) {}

void Guests::remember_focus() {
    remembered_focus_ = focused_window(display_);
}

void Guests::return_focus() {
    const WindowId remembered = std::exchange(remembered_focus_, None);
    // A window that took the focus during the lock is the newer one.
    if (can_keep_focus(focused_window(display_))) {
        return;
    }
    if (can_keep_focus(remembered)) {
        give_focus(display_, remembered);
    } else {
        focus_uppermost();
    }
}

void Guests::arrange(const Area& strip, const Area& monitor) {
    if (has_window_manager(display_)) {
        keep_full_screens_below(display_, strip, monitor);
        return;
    }
    for (const WindowId window : viewable_top_levels(display_)) {
        keep_below(window, strip, monitor);
    }
}

void Guests::handle(const XEvent& event, const Area& strip, const Area& monitor) {
    if (has_window_manager(display_)) {
        keep_full_screens_below(display_, strip, monitor, &event);
    } else if (event.type == ConfigureNotify) {
        keep_below(event.xconfigure.window, strip, monitor);
    } else if (event.type == MapNotify && is_application_window(event.xmap.window)) {
        keep_below(event.xmap.window, strip, monitor);
        // Windows that were hidden for a moment, to break a grab, come back as overriding: they are not new.
        if (event.xmap.override_redirect == False) {
            give_focus(display_, event.xmap.window);
        }
    } else if (event.type == UnmapNotify && !can_keep_focus(focused_window(display_))) {
        focus_uppermost();
    }
}

bool Guests::is_own(WindowId window) const {
    return std::find(own_windows_.begin(), own_windows_.end(), window) != own_windows_.end();
}

bool Guests::is_application_window(WindowId window) const {
    const XWindowAttributes attributes = attributes_of(display_, window);
    return !is_own(window) && attributes.map_state == IsViewable && attributes.c_class == InputOutput &&
           attributes.override_redirect == False;
}

bool Guests::can_keep_focus(WindowId window) const {
    if (window == None || window == PointerRoot || window == DefaultRootWindow(display_) || is_own(window)) {
        return false;
    }
    // Window managers park the focus on a hidden, overriding window of theirs.
    const XWindowAttributes attributes = attributes_of(display_, window);
    return attributes.map_state == IsViewable && attributes.override_redirect == False;
}

void Guests::focus_uppermost() {
    const std::vector<WindowId> windows =
        has_window_manager(display_)
            ? read_property(display_, DefaultRootWindow(display_), "_NET_CLIENT_LIST_STACKING")
            : viewable_top_levels(display_);
    const auto uppermost = std::find_if(windows.rbegin(), windows.rend(),
                                        [this](WindowId window) { return is_application_window(window); });
    give_focus(display_, uppermost == windows.rend() ? PointerRoot : *uppermost);
}

void Guests::keep_below(WindowId window, const Area& strip, const Area& monitor) {
    if (!is_application_window(window)) {
        return;
    }
    const XWindowAttributes now = attributes_of(display_, window);
    if (!Area::at({now.x, now.y}, {now.width, now.height}).within(strip).empty()) {
        const int height = std::min(now.height, monitor.bottom - strip.bottom - 2 * now.border_width);
        place(display_, window, Area::at({now.x, strip.bottom}, {now.width, height}));
    }
}

}  // namespace aza::platform
