#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "app/kiosk/platform/grabs.hpp"
#include "app/kiosk/platform/keyboard.hpp"
#include "app/kiosk/platform/pointers.hpp"
#include "app/kiosk/platform/presence.hpp"
#include "app/kiosk/platform/screen_saver.hpp"

namespace aza::platform {

/// Reads all input, and owns all grabs, on a connection and a thread of its own. It cannot wait for a frame
/// to be drawn: tools that type for people change the layout for a few milliseconds around one key, and the
/// server tells only what the layout is now.
class InputReader {
public:
    InputReader(const std::vector<WindowId>& windows, InputQueue& queue);
    ~InputReader();

    /// Gives up every grab.
    void share_input();
    /// The same, but for the shortcuts, one of which lends the keyboard to `strip`.
    void keep_shortcuts(WindowId strip);
    /// One attempt; see `holds_input`.
    void take_input(WindowId cover);
    /// See Pointers::start_over.
    void start_over(Point corner);

    [[nodiscard]] bool holds_input() const { return holds_input_; }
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
    void release_grabs();

    Owned<Display, XCloseDisplay> display_;
    int extension_;
    InputQueue& queue_;
    Keyboard keyboard_;
    Pointers pointers_;
    Grabs grabs_;
    Presence presence_;
    ScreenSaver screen_saver_;
    WindowId strip_ = None;
    WindowId cover_ = None;
    std::atomic<bool> holds_input_ = false;
    std::atomic<bool> devices_changed_ = false;
    std::mutex mutex_;
    Descriptor stop_;
    std::thread thread_;
};

}  // namespace aza::platform
