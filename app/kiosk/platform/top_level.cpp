#include "app/kiosk/platform/top_level.hpp"

#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <unistd.h>

#include <chrono>
#include <thread>

namespace aza::platform {
namespace {

Size fitted(Size wish, const Area& monitor) {
    return {std::min(wish.width, monitor.width()), std::min(wish.height, monitor.height())};
}

WindowId create_top_level(Display* display, const Area& monitor, bool windowed) {
    XSetWindowAttributes attributes{};
    attributes.background_pixel = BlackPixel(display, DefaultScreen(display));
    attributes.override_redirect = windowed ? False : True;
    attributes.event_mask = StructureNotifyMask;
    const Size size = fitted({1280, 800}, monitor);
    const WindowId window =
        XCreateWindow(display, DefaultRootWindow(display), 0, 0, size.width, size.height, 0, CopyFromParent,
                      InputOutput, nullptr, CWBackPixel | CWOverrideRedirect | CWEventMask, &attributes);

    std::string name = "aza-kiosk";
    XClassHint names{name.data(), name.data()};
    XWMHints hints{.flags = InputHint, .input = True};
    const Size least = fitted({800, 480}, monitor);
    XSizeHints sizes{.flags = PMinSize, .min_width = least.width, .min_height = least.height};
    XSetWMProperties(display, window, nullptr, nullptr, nullptr, 0, &sizes, &hints, &names);
    XStoreName(display, window, "AzA Kiosk");
    // Without this protocol, a window manager closes a window by killing its program.
    set_property(display, window, "WM_PROTOCOLS", XA_ATOM, {atom(display, "WM_DELETE_WINDOW")});
    set_property(display, window, "_NET_WM_PID", XA_CARDINAL, {static_cast<unsigned long>(getpid())});
    return window;
}

bool is_close_request(const XEvent& event) {
    Display* display = event.xany.display;
    return event.type == ClientMessage && event.xclient.message_type == atom(display, "WM_PROTOCOLS") &&
           static_cast<Atom>(event.xclient.data.l[0]) == atom(display, "WM_DELETE_WINDOW");
}

}  // namespace

TopLevel::TopLevel(Display* display, WindowId canvas, bool windowed, std::string touch_monitor)
    : display_(display), canvas_(canvas), windowed_(windowed), monitors_(Monitors::read(display)) {
    if (!windowed) {
        main_ = touch_mapping_.emplace(display, std::move(touch_monitor)).follow(monitors_);
    }
    window_ = create_top_level(display, main_monitor().area, windowed);
    if (int unused = 0; XRRQueryExtension(display, &monitor_event_, &unused) != False) {
        XRRSelectInput(display, DefaultRootWindow(display), RRScreenChangeNotifyMask);
    }
    XSelectInput(display, DefaultRootWindow(display),
                 StructureNotifyMask | (windowed ? 0 : SubstructureNotifyMask));

    // With no background, the canvas would go on showing what lay over it until its next frame.
    XSetWindowAttributes attributes{};
    attributes.bit_gravity = NorthWestGravity;
    attributes.event_mask = ExposureMask;
    XChangeWindowAttributes(display, canvas, CWBackPixel | CWBitGravity | CWEventMask, &attributes);
    XReparentWindow(display, canvas, window_, 0, 0);
    XMapWindow(display, canvas);
    // It ends in a round trip, after which the input connection can name the window.
    lay_out();
}

void TopLevel::open() {
    XMapRaised(display_, window_);
    // A window manager maps a window in its own time, and until then it can have neither pixels nor focus.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
    while (!is_viewable(display_, window_) && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    give_focus(display_, window_);
    lay_out();
}

void TopLevel::handle(const XEvent& event) {
    const bool about_structure =
        event.type == ConfigureNotify || event.type == MapNotify || event.type == UnmapNotify;
    const WindowId root = DefaultRootWindow(display_);
    if (event.type == monitor_event_ + RRScreenChangeNotify ||
        (event.type == ConfigureNotify && event.xconfigure.window == root)) {
        read_monitors();
    } else if (about_structure && event.xany.window == root) {
        // Makes no further event when the window is on top already.
        XMapRaised(display_, window_);
    } else if (about_structure && event.xany.window == window_ && windowed_) {
        lay_out();
    } else if (is_close_request(event)) {
        close_requested_ = windowed_;
    }
}

void TopLevel::read_monitors() {
    monitors_ = Monitors::read(display_);
    main_ = touch_mapping_ ? touch_mapping_->follow(monitors_) : 0;
    lay_out();
}

std::vector<Area> TopLevel::further_monitors() const {
    std::vector<Area> areas;
    for (std::size_t index = 0; !windowed_ && index < monitors_.all.size(); ++index) {
        if (index != main_) {
            areas.push_back(monitors_.all[index].area);
        }
    }
    return areas;
}

void TopLevel::lay_out() {
    if (windowed_) {
        const XWindowAttributes window = attributes_of(display_, window_);
        canvas_area_ = Area::at({}, {window.width, window.height});
    } else {
        place(display_, window_, monitors_.screen);
        canvas_area_ = main_monitor().area;
    }
    place(display_, canvas_, canvas_area_);
    WindowId child = None;
    XTranslateCoordinates(display_, canvas_, DefaultRootWindow(display_), 0, 0, &origin_.x, &origin_.y,
                          &child);
}

}  // namespace aza::platform
