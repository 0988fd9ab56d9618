#include "app/kiosk/platform/shells.hpp"

#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <unistd.h>

#include <string>

namespace aza::platform {
namespace {

WindowId create_shell(Display* display, WindowId parent, Size size, bool managed) {
    XSetWindowAttributes attributes{};
    attributes.background_pixel = BlackPixel(display, DefaultScreen(display));
    attributes.override_redirect = managed ? False : True;
    attributes.event_mask = StructureNotifyMask;
    return XCreateWindow(display, parent, 0, 0, size.width, size.height, 0, CopyFromParent, InputOutput,
                         nullptr, CWBackPixel | CWOverrideRedirect | CWEventMask, &attributes);
}

void introduce(Display* display, WindowId window, bool takes_focus, XSizeHints sizes) {
    std::string name = "aza-kiosk";
    XClassHint names{name.data(), name.data()};
    XWMHints hints{.flags = InputHint, .input = takes_focus ? True : False};
    XSetWMProperties(display, window, nullptr, nullptr, nullptr, 0, &sizes, &hints, &names);
    // Without this protocol, a window manager closes a window by killing its program.
    set_property(display, window, "WM_PROTOCOLS", XA_ATOM, {atom(display, "WM_DELETE_WINDOW")});
    set_property(display, window, "_NET_WM_PID", XA_CARDINAL, {static_cast<unsigned long>(getpid())});
}

}  // namespace

Shells::Shells(Display* display, Size frame_size, Size least_frame_size)
    : frame(create_shell(display, DefaultRootWindow(display), frame_size, true)),
      strip(create_shell(display, DefaultRootWindow(display), frame_size, false)),
      dock(create_shell(display, DefaultRootWindow(display), frame_size, true)),
      cover(create_shell(display, DefaultRootWindow(display), frame_size, false)),
      veil(create_shell(display, cover, frame_size, false)) {
    introduce(
        display, frame, true,
        {.flags = PMinSize, .min_width = least_frame_size.width, .min_height = least_frame_size.height});
    introduce(display, dock, false, {.flags = USPosition});
    set_property(display, dock, "_NET_WM_WINDOW_TYPE", XA_ATOM, {atom(display, "_NET_WM_WINDOW_TYPE_DOCK")});
    XMapWindow(display, veil);
    // The input connection is about to name these windows.
    XSync(display, False);
}

void set_titled(Display* display, WindowId shell, bool titled) {
    XStoreName(display, shell, titled ? "AzA Kiosk" : "");
}

void reserve_strip(Display* display, WindowId dock, const Area& strip) {
    const auto top = static_cast<unsigned long>(strip.bottom);
    const auto from = static_cast<unsigned long>(strip.left);
    const auto to = static_cast<unsigned long>(strip.right - 1);
    constexpr unsigned long every_desktop = 0xFFFFFFFF;
    set_property(display, dock, "_NET_WM_DESKTOP", XA_CARDINAL, {every_desktop});
    set_property(display, dock, "_NET_WM_STRUT", XA_CARDINAL, {0, 0, top, 0});
    set_property(display, dock, "_NET_WM_STRUT_PARTIAL", XA_CARDINAL,
                 {0, 0, top, 0, 0, 0, 0, 0, from, to, 0, 0});
    place(display, dock, strip);
}

bool is_close_request(const XEvent& event) {
    Display* display = event.xany.display;
    return event.type == ClientMessage && event.xclient.message_type == atom(display, "WM_PROTOCOLS") &&
           static_cast<Atom>(event.xclient.data.l[0]) == atom(display, "WM_DELETE_WINDOW");
}

}  // namespace aza::platform
