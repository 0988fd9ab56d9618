#pragma once

#include <optional>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

/// Tells which press woke a dark screen. The server delivers that one like any other.
class ScreenSaver {
public:
    explicit ScreenSaver(Display* display);

    /// Other events than the screen saver's are ignored.
    void handle(const XEvent& event);
    /// To be asked once for each press, with its time.
    bool woken_by(::Time press);

private:
    int event_type_ = -1;
    std::optional<::Time> woken_;
};

}  // namespace aza::platform
