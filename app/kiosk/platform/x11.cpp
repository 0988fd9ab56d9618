#include "app/kiosk/platform/x11.hpp"

#include <cstdio>
#include <cstdlib>

namespace aza::platform {

void install_error_handlers() {
    XSetErrorHandler([](Display*, XErrorEvent*) { return 0; });
    XSetIOErrorHandler([](Display*) -> int {
        std::fputs("aza-kiosk: the connection to the X server was lost\n", stderr);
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

std::vector<unsigned long> read_property(Display* display, WindowId window, const char* name) {
    constexpr long most_items = 4096;
    Atom type = None;
    int format = 0;
    unsigned long count = 0;
    unsigned long left_over = 0;
    unsigned char* bytes = nullptr;
    XGetWindowProperty(display, window, atom(display, name), 0, most_items, False, AnyPropertyType, &type,
                       &format, &count, &left_over, &bytes);
    const Owned<unsigned long> items(reinterpret_cast<unsigned long*>(bytes));
    if (!items || format != 32) {
        return {};
    }
    return {items.get(), items.get() + count};
}

XWindowAttributes attributes_of(Display* display, WindowId window) {
    XWindowAttributes attributes{};
    return XGetWindowAttributes(display, window, &attributes) != 0 ? attributes : XWindowAttributes{};
}

bool is_viewable(Display* display, WindowId window) {
    return attributes_of(display, window).map_state == IsViewable;
}

std::vector<WindowId> viewable_top_levels(Display* display) {
    WindowId root = None;
    WindowId parent = None;
    WindowId* first = nullptr;
    unsigned count = 0;
    XQueryTree(display, DefaultRootWindow(display), &root, &parent, &first, &count);
    const Owned<WindowId> children(first);
    std::vector<WindowId> windows(first, first + count);
    std::erase_if(windows, [display](WindowId window) { return !is_viewable(display, window); });
    return windows;
}

bool has_window_manager(Display* display) {
    return (attributes_of(display, DefaultRootWindow(display)).all_event_masks & SubstructureRedirectMask) !=
           0;
}

WindowId focused_window(Display* display) {
    WindowId window = None;
    int revert = 0;
    XGetInputFocus(display, &window, &revert);
    return window;
}

void give_focus(Display* display, WindowId window) {
    XSetInputFocus(display, window, RevertToPointerRoot, CurrentTime);
}

void place(Display* display, WindowId window, const Area& area) {
    XMoveResizeWindow(display, window, area.left, area.top, std::max(area.width(), 1),
                      std::max(area.height(), 1));
}

void set_override_redirect(Display* display, WindowId window, bool value) {
    XSetWindowAttributes attributes{};
    attributes.override_redirect = value ? True : False;
    XChangeWindowAttributes(display, window, CWOverrideRedirect, &attributes);
}

}  // namespace aza::platform
