#include "app/kiosk/platform/screen_saver.hpp"

#include <X11/extensions/scrnsaver.h>

#include <cstdint>
#include <utility>

namespace aza::platform {
namespace {

/// A mouse moves a little before it clicks, and nobody aims at a screen within this time.
constexpr std::int32_t waking_milliseconds = 250;

}  // namespace

ScreenSaver::ScreenSaver(Display* display) {
    int unused = 0;
    if (XScreenSaverQueryExtension(display, &event_type_, &unused) != False) {
        XScreenSaverSelectInput(display, DefaultRootWindow(display), ScreenSaverNotifyMask);
    }
}

void ScreenSaver::handle(const XEvent& event) {
    const auto& news = reinterpret_cast<const XScreenSaverNotifyEvent&>(event);
    if (event.type == event_type_ && news.state == ScreenSaverOff) {
        woken_ = news.time;
    }
}

bool ScreenSaver::woken_by(::Time press) {
    const std::optional<::Time> woken = std::exchange(woken_, std::nullopt);
    return woken && static_cast<std::int32_t>(press - *woken) < waking_milliseconds;
}

}  // namespace aza::platform
