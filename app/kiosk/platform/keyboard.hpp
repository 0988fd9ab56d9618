#pragma once

#include <X11/XKBlib.h>
#include <xkbcommon/xkbcommon-compose.h>

#include <atomic>
#include <mutex>
#include <string>
#include <vector>

#include "app/kiosk/platform/devices.hpp"
#include "app/kiosk/platform/input.hpp"

namespace aza::platform {

/// Turns key presses into characters and named keys, by the server's layout and whatever the locale is.
class Keyboard {
public:
    explicit Keyboard(Display* display);

    /// Follows layout and Caps Lock, and is true for news of them. Other events are ignored.
    bool handle(const XEvent& event);
    void switch_num_lock_on();
    /// Of kind `none` for modifiers, dead keys and shortcuts that mean nothing here.
    Input translate(const XIDeviceEvent& press);
    /// Safe from any thread.
    [[nodiscard]] bool caps_lock() const { return caps_lock_; }
    /// The active layout, such as "Russian", or nothing where there is only one. Safe from any thread.
    [[nodiscard]] std::string layout_name() const;

private:
    static void free_layout(XkbDescPtr layout) { XkbFreeKeyboard(layout, 0, True); }
    void load_layout();
    [[nodiscard]] std::vector<std::string> read_layout_names() const;
    [[nodiscard]] KeySym symbol_at(int code, unsigned modifiers, int group) const;
    /// The Latin letter that the key stands for in a shortcut.
    [[nodiscard]] KeySym letter_of(int code, KeySym symbol) const;
    [[nodiscard]] KeySym symbol_of(const XIDeviceEvent& press) const;
    char32_t compose(KeySym symbol);

    Display* display_;
    int event_type_ = 0;
    Owned<XkbDescRec, free_layout> layout_;
    Owned<xkb_compose_state, xkb_compose_state_unref> composition_;
    char dead_key_place_ = 0;
    std::atomic<bool> caps_lock_ = false;
    std::atomic<std::size_t> group_ = 0;
    mutable std::mutex names_mutex_;
    std::vector<std::string> layout_names_;
};

}  // namespace aza::platform
