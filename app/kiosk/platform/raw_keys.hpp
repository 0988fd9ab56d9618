#pragma once

#include <X11/XKBlib.h>

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "app/kiosk/platform/devices.hpp"
#include "app/kiosk/platform/input.hpp"

namespace aza::platform {

/// Describes keys as an application's compositor wants them: by code, with the modifiers and the layout of
/// that moment. Until it is switched on, it does no work and keeps no code.
class RawKeys {
public:
    explicit RawKeys(Display* display);

    void switch_on(bool on);
    [[nodiscard]] bool is_on() const { return on_; }

    /// Each is of kind `none` where there is nothing to pass on. The application makes its own repeats.
    RawKey press(const XIDeviceEvent& event);
    RawKey release(int code);
    RawKey handle(const XEvent& event);

    /// In XKB's text format; null for a layout that is long gone. Safe from any thread.
    [[nodiscard]] std::shared_ptr<const std::string> layout(unsigned number) const;

private:
    void read_layout();

    Display* display_;
    int event_type_ = 0;
    bool on_ = false;
    bool layout_is_stale_ = true;
    Modifiers modifiers_;
    unsigned layout_number_ = 0;
    mutable std::mutex mutex_;
    std::map<unsigned, std::shared_ptr<const std::string>> layouts_;
};

}  // namespace aza::platform
