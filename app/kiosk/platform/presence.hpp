#pragma once

#include <bitset>
#include <chrono>
#include <optional>

#include "app/kiosk/platform/devices.hpp"

namespace aza::platform {

/// Tells whether a person is at the terminal, whichever window gets the input. A key, button or finger counts
/// when it goes down and not while it rests, and the pointer counts when it travels and not when it trembles.
/// The screen saver's own count will not do: it takes all of those, and a playing video, for a person.
class Presence {
public:
    /// Asks for the raw events of all devices, which arrive whoever has the focus or a grab.
    explicit Presence(Display* display);

    void handle(const XIRawEvent& event);
    /// Since the last sign of a person. Call it about once a second, so that it sees the pointer's jumps.
    std::chrono::milliseconds idle_time();
    /// The same, but only once for each new sign, for a caller with a clock of its own.
    std::optional<std::chrono::milliseconds> take_sign();

private:
    void note_sign(std::chrono::milliseconds time);
    void note_move(Point position, std::chrono::milliseconds time);
    [[nodiscard]] bool just_seen() const;

    Display* display_;
    std::chrono::milliseconds last_sign_;
    bool sign_is_new_ = false;
    std::bitset<256> keys_down_;
    ::Time last_release_ = 0;

    Point position_;
    std::chrono::milliseconds last_move_{};
    /// Where and when the pointer's present movement began.
    Point start_;
    std::chrono::milliseconds started_{};
};

}  // namespace aza::platform
