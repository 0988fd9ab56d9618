#pragma once

#include <optional>

#include "app/kiosk/model/model.hpp"
#include "app/kiosk/platform/input.hpp"

namespace aza::kiosk {

/// Decides whether an input is meant for the screen that is shown. These are not: the repeats of a key that
/// went down on another screen, the press that answers a time-out warning or wakes the display, and the rest
/// of a line whose screen was taken away. What is typed ahead of a screen that the typist brings about
/// passes.
class InputFilter {
public:
    /// To be asked once for each input, in order. `on_key` says that a press lands on an on-screen key.
    bool admits(const platform::Input& input, bool on_key, const Model& model, Instant now);
    /// The last input completed whatever was being typed.
    void end_line() { line_.reset(); }
    /// The key that is down may not repeat.
    void release_key() { held_.reset(); }
    /// The screen has changed, and nobody at the terminal asked for that.
    void interrupt(Instant now);

private:
    /// Typing that no Enter has ended yet.
    struct Line {
        Instant last_key;
        bool on_screen = false;
        bool interrupted = false;
    };
    /// The last key that went down, which is the only one that repeats.
    struct HeldKey {
        unsigned visit = 0;
        platform::Key key = platform::Key::none;
        bool operator==(const HeldKey&) const = default;
    };

    bool only_calls_attention(const platform::Input& input, const Model& model);
    bool continues_interrupted_line(const platform::Input& input, bool on_key, Instant now);

    std::optional<Line> line_;
    std::optional<HeldKey> held_;
    std::optional<platform::Input> answering_tap_;
};

}  // namespace aza::kiosk
