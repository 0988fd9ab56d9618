#include "app/kiosk/platform/x11.hpp"

#include <cstdio>
#include <cstdlib>

#include "app/kiosk/platform/display_loss.hpp"

namespace aza::platform {

void install_error_handlers() {
    XSetErrorHandler([](Display*, XErrorEvent*) { return 0; });
    XSetIOErrorHandler([](Display*) -> int {
        std::fputs("aza-kiosk: the connection to the X server was lost\n", stderr);
        DisplayLossWatch::report();
        // Either thread can get here, so no destructor may run under the other's feet.
        std::_Exit(EXIT_FAILURE);
    });
}

Atom atom(Display* display, const char* name) {
    return XInternAtom(display, name, False);
}

void set_property(Display* display, WindowId window, const char* name, Atom type,
                  const std::vector<unsigned long>& items) {
    XChangeProperty(display, window, atom(display, name), type, 32, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(items.data()), static_cast<int>(items.size()));
}

XWindowAttributes attributes_of(Display* display, WindowId window) {
    XWindowAttributes attributes{};
    return XGetWindowAttributes(display, window, &attributes) != 0 ? attributes : XWindowAttributes{};
}

bool is_viewable(Display* display, WindowId window) {
    return attributes_of(display, window).map_state == IsViewable;
}

Point pointer_position(Display* display) {
    WindowId root = None;
    WindowId child = None;
    Point position;
    Point relative;
    unsigned buttons = 0;
    XQueryPointer(display, DefaultRootWindow(display), &root, &child, &position.x, &position.y, &relative.x,
                  &relative.y, &buttons);
    return position;
}

bool has_window_manager(Display* display) {
    return (attributes_of(display, DefaultRootWindow(display)).all_event_masks & SubstructureRedirectMask) !=
           0;
}

void give_focus(Display* display, WindowId window) {
    XSetInputFocus(display, window, RevertToPointerRoot, CurrentTime);
}

void place(Display* display, WindowId window, const Area& area) {
    XMoveResizeWindow(display, window, area.left, area.top, std::max(area.width(), 1),
                      std::max(area.height(), 1));
}

}  // namespace aza::platform
