#include "app/kiosk/platform/full_screen.hpp"

namespace aza::platform {
namespace {

bool is_full_screen(Display* display, WindowId window) {
    const std::vector<unsigned long> states = read_property(display, window, "_NET_WM_STATE");
    return std::find(states.begin(), states.end(), atom(display, "_NET_WM_STATE_FULLSCREEN")) != states.end();
}

/// The child of the root that holds the window, which may be the window itself.
WindowId top_level_of(Display* display, WindowId window) {
    for (;;) {
        WindowId root = None;
        WindowId parent = None;
        WindowId* first = nullptr;
        unsigned count = 0;
        XQueryTree(display, window, &root, &parent, &first, &count);
        const Owned<WindowId> children(first);
        if (parent == root || parent == None) {
            return window;
        }
        window = parent;
    }
}

Area area_in_parent(Display* display, WindowId window) {
    const XWindowAttributes attributes = attributes_of(display, window);
    return Area::at({attributes.x, attributes.y}, {attributes.width, attributes.height});
}

/// The server hands a request to the window manager unless the window overrides that.
void place_unasked(Display* display, WindowId window, const Area& area) {
    const bool overrides = attributes_of(display, window).override_redirect != False;
    set_override_redirect(display, window, true);
    place(display, window, area);
    set_override_redirect(display, window, overrides);
}

/// Toolkits learn their place on the screen from this event, which a window manager would send.
void announce_place(Display* display, WindowId window, const Area& area) {
    XEvent event{};
    event.xconfigure = {.type = ConfigureNotify,
                        .event = window,
                        .window = window,
                        .x = area.left,
                        .y = area.top,
                        .width = area.width(),
                        .height = area.height()};
    XSendEvent(display, window, False, StructureNotifyMask, &event);
}

/// Whether the window manager has just told the window of another size than it has.
bool was_misinformed(const XEvent* cause, WindowId window, const Area& room) {
    return cause != nullptr && cause->type == ConfigureNotify && cause->xconfigure.send_event != False &&
           cause->xconfigure.window == window && cause->xconfigure.height != room.height();
}

}  // namespace

void keep_full_screens_below(Display* display, const Area& strip, const Area& monitor, const XEvent* cause) {
    const Area room{monitor.left, strip.bottom, monitor.right, monitor.bottom};
    for (const WindowId window : read_property(display, DefaultRootWindow(display), "_NET_CLIENT_LIST")) {
        if (!is_full_screen(display, window)) {
            continue;
        }
        // The manager may resize the window after its frame, and that is no news of the root's.
        XSelectInput(display, window, StructureNotifyMask);
        // Held, so that the window cannot leave full screen between the look and the move.
        XGrabServer(display);
        const WindowId frame = top_level_of(display, window);
        const Area outside = area_in_parent(display, frame);
        const bool fits = outside == room && area_in_parent(display, window).size() == room.size();
        if ((outside == monitor || outside == room) && is_full_screen(display, window) &&
            (!fits || was_misinformed(cause, window, room))) {
            place_unasked(display, window, frame == window ? room : Area::at({}, room.size()));
            place_unasked(display, frame, room);
            announce_place(display, window, room);
        }
        XUngrabServer(display);
        XFlush(display);
    }
}

}  // namespace aza::platform
