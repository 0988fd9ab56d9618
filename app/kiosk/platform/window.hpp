// The one window, and all that the kiosk knows of X11, GLFW and OpenGL.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "app/kiosk/platform/input.hpp"
#include "core/crypto/secret.hpp"

struct ImDrawData;

namespace aza::platform {

struct Size {
    int width = 0;
    int height = 0;
    bool operator==(const Size&) const = default;
};

struct Point {
    int x = 0;
    int y = 0;
    bool operator==(const Point&) const = default;
};

class Window {
public:
    enum class Mode {
        /// No application runs: an ordinary window when windowed, else as `cover`.
        alone,
        /// A strip along the top of the main monitor; the application has the rest, and the keyboard.
        /// Super+K arrives as Key::tab, and lends the strip the keyboard until Escape or another mode.
        bar,
        /// Hides every monitor, and holds keyboard, pointer and touch.
        cover,
    };

    /// Throws std::runtime_error, naming the cause, when there is no display or no OpenGL.
    explicit Window(bool windowed);
    ~Window();

    /// Sleeps until X11 has news, one of the descriptors is readable, or the time is up; then handles the
    /// news. Does not sleep while the caller is part of the way through the queued inputs.
    void wait(std::chrono::milliseconds timeout, std::span<const int> descriptors);
    /// Wipes the queue's copy.
    std::optional<Input> next_input();
    /// Only ever when windowed and not covering.
    [[nodiscard]] bool close_requested() const;
    /// True once after each resize, exposure or change of Caps Lock or layout.
    bool take_redraw_request();

    /// What is drawn on. Its corner is the origin of inputs.
    [[nodiscard]] Size size() const;
    /// Where that corner lies on the X screen. A move counts as a redraw request.
    [[nodiscard]] Point origin() const;
    [[nodiscard]] Size monitor_size() const;
    /// As the main monitor states it, or 96 dots per inch where that is implausible.
    [[nodiscard]] float pixels_per_millimetre() const;
    [[nodiscard]] bool caps_lock() const;
    /// The active keyboard layout, or nothing where there is only one.
    [[nodiscard]] const std::string& layout_name() const;
    /// Since the last sign of a person anywhere on the display; see Presence.
    [[nodiscard]] std::chrono::milliseconds idle_time() const;
    /// The same, once for each new sign. The input that gave the sign is queued by then.
    std::optional<std::chrono::milliseconds> take_sign_of_presence();

    /// Cheap when nothing changes. Entering `cover` hides the application at once; `wait` then retries the
    /// input until it is held, and returns early enough to do so.
    void set_mode(Mode mode, int bar_height);
    /// Whether keyboard, pointer and touch are all held.
    [[nodiscard]] bool holds_input() const;

    /// Shows the frame, redrawing only what differs from the one before. It is on screen on return.
    /// Textures are never smoothed, so lines need ImFontAtlasFlags_NoBakedLines to look even.
    void present(const ImDrawData& frame);
    /// Wipes what is kept of earlier frames; their vertices spell the text that was shown.
    void forget_frames();

    /// Asks for the clipboard's text, which arrives as `text` inputs, without control characters,
    /// ahead of whatever is queued. Waits up to half a second for the clipboard's owner.
    void paste();
    /// Offers the text until it is withdrawn.
    void copy(Secret text);
    /// Withdraws and wipes what `copy` offers.
    void withdraw_copy();
    /// Empties clipboard, primary selection and cut buffers, whoever filled them.
    void clear_clipboard();

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace aza::platform
