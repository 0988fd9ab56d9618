#pragma once

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

/// Takes input away from other programs. What is taken arrives on this connection only.
class Grabs {
public:
    explicit Grabs(Display* display) : display_(display) {}

    /// Takes every keyboard, pointer and touchscreen, breaking other grabs where X11 allows it.
    bool take_all(WindowId window);
    void take_keyboard(int device, WindowId window);
    /// Super+L and Super+K, wherever the focus is.
    void take_shortcuts();
    void release_devices();
    void release_shortcuts();

private:
    bool take(int device, WindowId window);
    bool take_masters(WindowId window);

    Display* display_;
};

}  // namespace aza::platform
