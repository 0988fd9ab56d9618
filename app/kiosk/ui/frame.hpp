#pragma once

#include <chrono>
#include <optional>

#include "app/kiosk/model/notice.hpp"
#include "app/kiosk/text/translations.hpp"
#include "app/kiosk/ui/canvas.hpp"
#include "app/kiosk/ui/interaction.hpp"
#include "app/kiosk/ui/qr_code.hpp"

namespace aza::kiosk {

/// What people switch on the screen. The model says whose language, theme and text size these are.
struct Preferences {
    Language language = Language::de;
    std::optional<KeyboardLayout> keyboard_layout;
    Theme theme = Theme::light;
    bool large_text = false;
};

/// The world around a frame.
struct Environment {
    platform::Size area;
    float pixels_per_millimetre = 0;
    std::size_t monitors = 1;
    bool caps_lock = false;
    /// The physical keyboard's layout, where it has several.
    std::string layout_name;
    /// The window waits, for the worker or for the input, long enough to say so.
    bool waiting = false;
    Instant now;
    /// By the store's clock.
    std::chrono::sys_time<std::chrono::milliseconds> time;
};

/// What a frame asks of the loop.
struct FrameOutput {
    std::chrono::milliseconds redraw_after = std::chrono::hours{1};
    bool paste = false;
    /// In pixels, where one is shown.
    std::optional<Box> qr_code;
    /// In pixels, the room that the frame leaves to the application.
    std::optional<Box> app_area;
    /// What an on-screen key types into the application.
    std::optional<platform::Input> app_key;
};

/// All that a screen or a widget draws with.
struct Frame {
    Canvas& canvas;
    Interaction& interaction;
    Preferences& preferences;
    const Palette& palette;
    const Metrics& metrics;
    const Environment& environment;
    /// Made by the screen that shows it, and gone with that screen.
    std::optional<QrCode>& qr_code;
    FrameOutput output;

    [[nodiscard]] std::string say(Text text, const std::vector<std::string>& values = {}) const {
        return translate(preferences.language, text, values);
    }
    [[nodiscard]] const Action& action() const { return interaction.action(); }
    void redraw_after(std::chrono::milliseconds delay) {
        output.redraw_after = std::min(output.redraw_after, delay);
    }
    /// Redraws when the store's clock next reaches a multiple of `period`.
    void redraw_every(std::chrono::milliseconds period) {
        redraw_after(period - environment.time.time_since_epoch() % period);
    }
};

}  // namespace aza::kiosk
