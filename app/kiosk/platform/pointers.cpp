#include "app/kiosk/platform/pointers.hpp"

#include <X11/cursorfont.h>

#include <climits>

namespace aza::platform {
namespace {

constexpr int mouse_pointer = 0;

Cursor blank_cursor(Display* display) {
    const char nothing = 0;
    XColor black{};
    const Pixmap shape = XCreateBitmapFromData(display, DefaultRootWindow(display), &nothing, 1, 1);
    const Cursor cursor = XCreatePixmapCursor(display, shape, shape, &black, &black, 0, 0);
    XFreePixmap(display, shape);
    return cursor;
}

Input::Kind kind_of(int event_type) {
    switch (event_type) {
        case XI_ButtonPress:
        case XI_TouchBegin: return Input::Kind::press;
        case XI_ButtonRelease:
        case XI_TouchEnd: return Input::Kind::release;
        default: return Input::Kind::move;
    }
}

}  // namespace

Pointers::Pointers(Display* display, WindowId window, InputQueue& queue)
    : display_(display),
      window_(window),
      queue_(queue),
      arrow_(XCreateFontCursor(display, XC_left_ptr)),
      blank_(blank_cursor(display)) {
    show_cursor(blank_);
}

void Pointers::handle(const XIDeviceEvent& event, bool woke_screen) {
    const int type = event.evtype;
    if (type == XI_TouchBegin || type == XI_TouchUpdate || type == XI_TouchEnd) {
        // An arrow left where the finger lifted would point at the last key of a password.
        show_cursor(blank_);
        report(kind_of(type), static_cast<int>(static_cast<unsigned>(event.detail) % INT_MAX) + 1, event,
               woke_screen);
    } else if (type == XI_ButtonPress && (event.detail == Button4 || event.detail == Button5)) {
        // A mouse that scrolls smoothly sends these too, marked as emulated.
        queue_.push({.kind = Input::Kind::key,
                     .key = event.detail == Button4 ? Key::wheel_up : Key::wheel_down,
                     .woke_screen = woke_screen,
                     .milliseconds = static_cast<std::uint32_t>(event.time)});
    } else if ((event.flags & XIPointerEmulated) == 0 && (type == XI_Motion || event.detail == Button1)) {
        show_cursor(arrow_);
        report(kind_of(type), mouse_pointer, event, woke_screen);
    }
}

void Pointers::start_over(Point corner) {
    for (const int pointer : pressed_) {
        queue_.push({.kind = Input::Kind::cancel, .pointer = pointer, .milliseconds = latest_milliseconds_});
    }
    pressed_.clear();
    corner_ = corner;
}

void Pointers::report(Input::Kind kind, int pointer, const XIDeviceEvent& event, bool woke_screen) {
    latest_milliseconds_ = static_cast<std::uint32_t>(event.time);
    if (kind == Input::Kind::press) {
        // Someone else's grab can swallow a release.
        if (!pressed_.insert(pointer).second) {
            queue_.push(
                {.kind = Input::Kind::cancel, .pointer = pointer, .milliseconds = latest_milliseconds_});
        }
    } else if (!pressed_.contains(pointer)) {
        return;
    } else if (kind == Input::Kind::release) {
        pressed_.erase(pointer);
    }
    queue_.push({.kind = kind,
                 .pointer = pointer,
                 .x = static_cast<float>(event.event_x - corner_.x),
                 .y = static_cast<float>(event.event_y - corner_.y),
                 .woke_screen = woke_screen,
                 .milliseconds = latest_milliseconds_});
}

void Pointers::show_cursor(Cursor cursor) {
    if (std::exchange(shown_, cursor) != cursor) {
        XDefineCursor(display_, window_, cursor);
    }
}

}  // namespace aza::platform
