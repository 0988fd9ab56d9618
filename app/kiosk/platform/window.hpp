// The one window, and all that the kiosk knows of X11, GLFW and OpenGL.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/kiosk/platform/area.hpp"
#include "app/kiosk/platform/input.hpp"
#include "core/crypto/secret.hpp"

struct ImDrawData;

namespace aza::platform {

class Viewports;

class Window {
public:
    /// Unless `windowed`, it covers every monitor and holds the keyboards. The two names are settings.
    /// Throws std::runtime_error, naming the cause, when there is no display or no OpenGL.
    explicit Window(bool windowed, std::string touch_monitor = {}, std::string badge_reader = {});
    ~Window();

    /// Sleeps until X11 has news, one of the descriptors is readable, or the time is up; then handles the
    /// news. Does not sleep while the caller is part of the way through the queued inputs.
    void wait(std::chrono::milliseconds timeout, std::span<const int> descriptors);
    /// Wipes the queue's copy.
    std::optional<Input> next_input();
    /// Only ever when windowed.
    [[nodiscard]] bool close_requested() const;
    /// True once after each resize, exposure or change of Caps Lock or layout.
    bool take_redraw_request();

    /// What is drawn on: the main monitor, or the inside of the window. Its corner is the origin of inputs.
    [[nodiscard]] Size size() const;
    /// Where that corner lies on the X screen. A move counts as a redraw request.
    [[nodiscard]] Point origin() const;
    /// As the main monitor states it, or 96 dots per inch where that is implausible.
    [[nodiscard]] float pixels_per_millimetre() const;
    [[nodiscard]] bool caps_lock() const;
    /// The active keyboard layout, or nothing where there is only one.
    [[nodiscard]] const std::string& layout_name() const;
    /// Since the last sign of a person anywhere on the display; see Presence.
    [[nodiscard]] std::chrono::milliseconds idle_time() const;
    /// The same, once for each new sign. The input that gave the sign is queued by then.
    std::optional<std::chrono::milliseconds> take_sign_of_presence();
    /// In full screen, whether another program still holds a keyboard. `wait` keeps trying to take it.
    [[nodiscard]] bool lacks_keyboard() const;

    [[nodiscard]] Viewports& viewports();
    /// The areas of a viewport that takes this part of what is drawn on, and all of each further monitor.
    [[nodiscard]] std::vector<Area> viewport_areas(const Area& part) const;
    /// While set, inputs come with their RawKey, and clicks and taps on a viewport are reported.
    void watch_application_input(bool watched);
    /// The layout that a RawKey names, in XKB's text format.
    [[nodiscard]] std::shared_ptr<const std::string> layout(unsigned number) const;

    /// Shows the frame, redrawing only what differs from the one before. It is on screen on return.
    /// Textures are never smoothed, so lines need ImFontAtlasFlags_NoBakedLines to look even.
    void present(const ImDrawData& frame);
    /// Wipes what is kept of earlier frames; their vertices spell the text that was shown.
    void forget_frames();
    /// Where the monitors can be switched off. Any input switches them on again.
    void power_monitors(bool on);

    /// Asks for the clipboard's text, which arrives as `text` inputs, without control characters,
    /// ahead of whatever is queued. Waits up to half a second for the clipboard's owner.
    void paste();
    /// Offers the text until it is withdrawn.
    void copy(Secret text);
    /// Withdraws and wipes what `copy` offers.
    void withdraw_copy();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace aza::platform
