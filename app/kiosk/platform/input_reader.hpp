#pragma once

#include <atomic>
#include <mutex>
#include <set>
#include <thread>

#include "app/kiosk/platform/keyboard.hpp"
#include "app/kiosk/platform/pointers.hpp"
#include "app/kiosk/platform/presence.hpp"
#include "app/kiosk/platform/raw_keys.hpp"
#include "app/kiosk/platform/screen_saver.hpp"
#include "app/kiosk/platform/taps.hpp"

namespace aza::platform {

/// Reads all input on a connection and a thread of its own. It cannot wait for a frame
/// to be drawn: tools that type for people change the layout for a few milliseconds around one key, and the
/// server tells only what the layout is now.
class InputReader {
public:
    /// `badge_reader` is part of a keyboard's name, or empty.
    InputReader(WindowId window, InputQueue& queue, std::string badge_reader);
    ~InputReader();

    /// One attempt to take every keyboard, so that no shortcut of a desktop works; see `holds_keyboards`.
    void grab_keyboards();
    void watch_application_input(bool watched);
    /// See Pointers::start_over.
    void start_over(Point corner);

    [[nodiscard]] bool holds_keyboards() const { return holds_keyboards_; }
    [[nodiscard]] std::shared_ptr<const std::string> layout(unsigned number) const {
        return raw_keys_.layout(number);
    }
    [[nodiscard]] bool caps_lock() const { return keyboard_.caps_lock(); }
    [[nodiscard]] std::string layout_name() const { return keyboard_.layout_name(); }
    void switch_num_lock_on();
    /// See Presence.
    std::chrono::milliseconds idle_time();
    std::optional<std::chrono::milliseconds> take_sign_of_presence();
    /// True once after a device was plugged in or out.
    bool take_device_change() { return devices_changed_.exchange(false); }

private:
    /// Runs the action as the connection's only user.
    template <class Action>
    void exclusively(Action action);
    /// The same without a round trip of its own, for what is asked with every key.
    template <class Question>
    auto ask(Question question);
    void run();
    void read_events();
    void handle(const XGenericEventCookie& cookie);
    void handle_key(const XIDeviceEvent& press);
    void find_badge_readers();
    void handle_raw(XIRawEvent& event);
    void push(RawKey key);

    Owned<Display, XCloseDisplay> display_;
    int extension_;
    WindowId window_;
    InputQueue& queue_;
    Keyboard keyboard_;
    Pointers pointers_;
    RawKeys raw_keys_;
    Taps taps_;
    Presence presence_;
    ScreenSaver screen_saver_;
    std::string badge_reader_name_;
    std::set<int> badge_readers_;
    std::atomic<bool> holds_keyboards_ = false;
    std::atomic<bool> devices_changed_ = false;
    std::mutex mutex_;
    Descriptor stop_;
    std::thread thread_;
};

}  // namespace aza::platform
