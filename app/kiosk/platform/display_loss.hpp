#pragma once

#include <functional>

namespace aza::platform {

/// Xlib lets no program go on without its X server. While this lives, `last_act` runs before the process
/// ends, on whichever thread noticed the loss. It must not use X11.
class DisplayLossWatch {
public:
    explicit DisplayLossWatch(std::function<void()> last_act);
    DisplayLossWatch(const DisplayLossWatch&) = delete;
    DisplayLossWatch& operator=(const DisplayLossWatch&) = delete;
    ~DisplayLossWatch();

    /// Returns once the act is done, also to a second thread.
    static void report();
};

}  // namespace aza::platform
