#pragma once

#include <X11/XKBlib.h>
#include <xkbcommon/xkbcommon-compose.h>

#include <atomic>

#include "app/kiosk/platform/devices.hpp"
#include "app/kiosk/platform/input.hpp"

namespace aza::platform {

/// Turns key presses into characters and named keys, by the server's layout and whatever the locale is.
class Keyboard {
public:
    explicit Keyboard(Display* display);

    /// Follows layout and Caps Lock; other events are ignored.
    void handle(const XEvent& event);
    /// Of kind `none` for modifiers, dead keys and shortcuts that mean nothing here.
    Input translate(const XIDeviceEvent& press);
    /// Safe from any thread.
    [[nodiscard]] bool caps_lock() const { return caps_lock_; }

private:
    static void free_layout(XkbDescPtr layout) { XkbFreeKeyboard(layout, 0, True); }
    void load_layout();
    [[nodiscard]] KeySym symbol_of(const XIDeviceEvent& press) const;
    char32_t compose(KeySym symbol);

    Display* display_;
    int event_type_ = 0;
    Owned<XkbDescRec, free_layout> layout_;
    Owned<xkb_compose_state, xkb_compose_state_unref> composition_;
    std::atomic<bool> caps_lock_ = false;
};

}  // namespace aza::platform
