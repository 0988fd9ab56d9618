#pragma once

#include <vector>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

/// The top-level windows among which the OpenGL window, the canvas, moves. One for each role saves turning a
/// managed window into an unmanaged one, which is a race with the window manager.
struct Shells {
    Shells(Display* display, Size frame_size, Size least_frame_size);

    [[nodiscard]] std::vector<WindowId> all() const { return {frame, strip, dock, cover, veil}; }

    /// The ordinary window.
    WindowId frame;
    /// The bar. Unmanaged, since window managers put a full-screen application above docks.
    WindowId strip;
    /// Lies under the strip, so that a window manager keeps its place free.
    WindowId dock;
    /// Spans the screen, and holds the focus and the grabs.
    WindowId cover;
    /// Spans the screen too, and is lifted into the Composite overlay, which no window can be raised above.
    WindowId veil;
};

/// Only the shell in use has the title, so that a search by title finds one window.
void set_titled(Display* display, WindowId shell, bool titled);
/// Moves the dock onto the strip, and reserves that edge of the screen.
void reserve_strip(Display* display, WindowId dock, const Area& strip);
bool is_close_request(const XEvent& event);

}  // namespace aza::platform
