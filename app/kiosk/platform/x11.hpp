// Small conveniences over Xlib.
#pragma once

#include <X11/Xlib.h>

#include <memory>
#include <vector>

#include "app/kiosk/platform/area.hpp"

namespace aza::platform {

using WindowId = ::Window;

/// Owns what a C library allocated, and hands it to `Release`.
template <auto Release>
struct ReleaseWith {
    template <class Value>
    void operator()(Value* value) const {
        Release(value);
    }
};
template <class Value, auto Release = XFree>
using Owned = std::unique_ptr<Value, ReleaseWith<Release>>;

/// Lets requests about vanished windows fail quietly, and ends the process when the server goes away.
void install_error_handlers();

Atom atom(Display* display, const char* name);
/// For properties of 32-bit items.
void set_property(Display* display, WindowId window, const char* name, Atom type,
                  const std::vector<unsigned long>& items);

/// All zero, and so not viewable, for a window that is gone.
XWindowAttributes attributes_of(Display* display, WindowId window);
bool is_viewable(Display* display, WindowId window);
bool has_window_manager(Display* display);
Point pointer_position(Display* display);

void give_focus(Display* display, WindowId window);
void place(Display* display, WindowId window, const Area& area);

}  // namespace aza::platform
