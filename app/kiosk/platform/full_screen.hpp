#pragma once

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

/// A window manager gives a full-screen window the whole monitor, whatever a dock has reserved. This moves
/// each such window below the strip behind the manager's back, so that it stays in its full-screen mode.
/// `cause` is the news that prompted the call, if any.
void keep_full_screens_below(Display* display, const Area& strip, const Area& monitor,
                             const XEvent* cause = nullptr);

}  // namespace aza::platform
