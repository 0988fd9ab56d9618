#include "app/kiosk/platform/stage.hpp"

#include <X11/extensions/Xcomposite.h>

#include <chrono>
#include <thread>
#include <utility>

namespace aza::platform {
namespace {

Size fitted(Size wish, const Area& monitor) {
    return {std::min(wish.width, monitor.width()), std::min(wish.height, monitor.height())};
}

/// A window manager maps a window in its own time, and until then it can have neither pixels nor focus.
void await_mapping(Display* display, WindowId window) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
    while (!is_viewable(display, window) && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

/// A window manager may list a window only after it has mapped it, and resize it within its frame.
bool is_news_of_managed_window(Display* display, const XEvent& event) {
    const bool listed =
        event.type == PropertyNotify && event.xproperty.atom == atom(display, "_NET_CLIENT_LIST");
    return (listed || event.type == ConfigureNotify) && has_window_manager(display);
}

}  // namespace

Stage::Stage(Display* display, WindowId canvas)
    : display_(display),
      canvas_(canvas),
      monitors_(Monitors::read(display)),
      frame_size_(fitted({1280, 800}, monitors_.main)),
      shells_(display, frame_size_, fitted({800, 480}, monitors_.main)),
      guests_(display, shells_.all()) {
    int unused = 0;
    has_overlay_ = XCompositeQueryExtension(display, &unused, &unused) != False;
    if (XRRQueryExtension(display, &monitor_event_, &unused) != False) {
        XRRSelectInput(display, DefaultRootWindow(display), RRScreenChangeNotifyMask);
    }
    XSelectInput(display, DefaultRootWindow(display),
                 StructureNotifyMask | SubstructureNotifyMask | PropertyChangeMask);

    // With no background, the canvas would show what lay there before until its first frame.
    XSetWindowAttributes attributes{};
    attributes.bit_gravity = NorthWestGravity;
    attributes.event_mask = ExposureMask;
    XChangeWindowAttributes(display, canvas, CWBackPixel | CWBitGravity | CWEventMask, &attributes);
}

void Stage::take_role(Role role, int strip_height) {
    strip_height_ = std::max(strip_height, 1);
    const std::optional<Role> before = std::exchange(role_, role);
    if (before != role) {
        XUnmapWindow(display_, canvas_);
        XReparentWindow(display_, canvas_, role == Role::cover ? shells_.veil : shell_of(role), 0, 0);
        lay_out();
        XMapWindow(display_, canvas_);
        enter(role);
        if (before) {
            leave(*before);
        }
        if (role == Role::strip) {
            guests_.return_focus();
        } else {
            give_focus(display_, shell_of(role));
        }
    }
    lay_out();
}

void Stage::handle(const XEvent& event) {
    const bool about_structure =
        event.type == ConfigureNotify || event.type == MapNotify || event.type == UnmapNotify;
    const WindowId root = DefaultRootWindow(display_);
    if (event.type == monitor_event_ + RRScreenChangeNotify ||
        (event.type == ConfigureNotify && event.xconfigure.window == root)) {
        monitors_ = Monitors::read(display_);
        lay_out();
    } else if (about_structure && event.xany.window == root) {
        handle_other_window(event);
    } else if (about_structure && event.xany.window == shells_.frame && role_ == Role::frame) {
        const XWindowAttributes frame = attributes_of(display_, shells_.frame);
        frame_size_ = {frame.width, frame.height};
        lay_out();
    } else if (role_ == Role::strip && is_news_of_managed_window(display_, event)) {
        guests_.handle(event, strip_area(), monitors_.main);
    }
}

WindowId Stage::shell_of(Role role) const {
    return role == Role::frame ? shells_.frame : role == Role::strip ? shells_.strip : shells_.cover;
}

Area Stage::strip_area() const {
    return Area::at(monitors_.main.corner(), fitted({monitors_.main.width(), strip_height_}, monitors_.main));
}

void Stage::lay_out() {
    if (role_ == Role::cover) {
        place(display_, shells_.cover, monitors_.screen);
        place(display_, shells_.veil, monitors_.screen);
        canvas_area_ = monitors_.main;
    } else if (role_ == Role::strip) {
        place(display_, shells_.strip, strip_area());
        reserve_strip(display_, shells_.dock, strip_area());
        guests_.arrange(strip_area(), monitors_.main);
        canvas_area_ = Area::at({}, strip_area().size());
    } else {
        canvas_area_ = Area::at({}, frame_size_);
    }
    place(display_, canvas_, canvas_area_);
    WindowId child = None;
    XTranslateCoordinates(display_, canvas_, DefaultRootWindow(display_), 0, 0, &origin_.x, &origin_.y,
                          &child);
}

void Stage::enter(Role role) {
    set_titled(display_, shell_of(role), true);
    if (role == Role::cover) {
        guests_.remember_focus();
        if (has_overlay_) {
            const WindowId overlay = XCompositeGetOverlayWindow(display_, DefaultRootWindow(display_));
            XReparentWindow(display_, shells_.veil, overlay, 0, 0);
        }
    } else if (role == Role::strip && has_window_manager(display_)) {
        XMapWindow(display_, shells_.dock);
        await_mapping(display_, shells_.dock);
    }
    XMapRaised(display_, shell_of(role));
    await_mapping(display_, shell_of(role));
}

void Stage::leave(Role role) {
    set_titled(display_, shell_of(role), false);
    XWithdrawWindow(display_, shell_of(role), DefaultScreen(display_));
    if (role == Role::cover && has_overlay_) {
        // The overlay is destroyed on release, with whatever is still in it.
        XReparentWindow(display_, shells_.veil, shells_.cover, 0, 0);
        XCompositeReleaseOverlayWindow(display_, DefaultRootWindow(display_));
    }
    // The dock stays through a lock, so that the application is not resized by it.
    if (role_ == Role::frame) {
        XWithdrawWindow(display_, shells_.dock, DefaultScreen(display_));
    }
}

void Stage::handle_other_window(const XEvent& event) {
    if (role_ == Role::strip) {
        guests_.handle(event, strip_area(), monitors_.main);
    }
    // Makes no further event when the shell is on top already.
    if (role_ && role_ != Role::frame) {
        XMapRaised(display_, shell_of(*role_));
    }
}

}  // namespace aza::platform
