#include "app/kiosk/platform/presence.hpp"

#include <X11/extensions/scrnsaver.h>

#include <cstdlib>
#include <ctime>
#include <utility>

namespace aza::platform {
namespace {

using std::chrono::milliseconds;

constexpr int tremble_pixels = 6;
/// A movement ends with a pause or with age, so that a creeping pointer never adds up to a journey.
constexpr milliseconds longest_pause_in_movement{1500};
constexpr milliseconds longest_movement{5000};
/// So soon after a sign, asking the server for the pointer would cost time and tell nothing.
constexpr milliseconds fresh_sign{100};

/// Unlike the steady clock, this runs on while the machine is suspended.
milliseconds time_since_boot() {
    timespec now{};
    clock_gettime(CLOCK_BOOTTIME, &now);
    return std::chrono::seconds(now.tv_sec) + milliseconds(now.tv_nsec / 1'000'000);
}

}  // namespace

Presence::Presence(Display* display)
    : display_(display),
      last_sign_(time_since_boot()),
      position_(pointer_position(display_)),
      start_(position_) {
    EventMask mask(XIAllMasterDevices,
                   {XI_RawKeyPress, XI_RawKeyRelease, XI_RawButtonPress, XI_RawButtonRelease, XI_RawMotion,
                    XI_RawTouchBegin, XI_RawTouchUpdate, XI_RawTouchEnd});
    XISelectEvents(display, DefaultRootWindow(display), mask.get(), 1);
}

void Presence::handle(const XIRawEvent& event) {
    const std::size_t key = static_cast<std::size_t>(event.detail) % keys_down_.size();
    switch (event.evtype) {
        case XI_RawKeyPress:
            // Remote desktops repeat a held key as a release and a press in the same instant.
            if (!keys_down_[key] && event.time != last_release_) {
                note_sign(time_since_boot());
            }
            keys_down_[key] = true;
            break;
        case XI_RawKeyRelease:
            keys_down_[key] = false;
            last_release_ = event.time;
            break;
        case XI_RawButtonPress:
        case XI_RawTouchBegin:
        case XI_RawTouchEnd:
            start_ = position_ = pointer_position(display_);
            note_sign(time_since_boot());
            break;
        default:
            // Raw events are in each device's own units; the pointer, which follows a finger too, is in
            // pixels.
            if (!just_seen()) {
                note_move(pointer_position(display_), time_since_boot());
            }
    }
}

milliseconds Presence::idle_time() {
    if (!just_seen()) {
        // Remote-control tools move the pointer without a raw event; only the screen saver knows when.
        const Point position = pointer_position(display_);
        XScreenSaverInfo saver{};
        if (position != position_ &&
            XScreenSaverQueryInfo(display_, DefaultRootWindow(display_), &saver) != 0) {
            note_move(position, time_since_boot() - milliseconds(saver.idle));
        }
    }
    return time_since_boot() - last_sign_;
}

std::optional<milliseconds> Presence::take_sign() {
    const milliseconds idle = idle_time();
    return std::exchange(sign_is_new_, false) ? std::optional(idle) : std::nullopt;
}

void Presence::note_sign(milliseconds time) {
    if (time >= last_sign_) {
        last_sign_ = time;
        sign_is_new_ = true;
    }
}

void Presence::note_move(Point position, milliseconds time) {
    if (position == position_) {
        return;
    }
    if (time - last_move_ > longest_pause_in_movement || time - started_ > longest_movement) {
        start_ = position_;
        started_ = time;
    }
    position_ = position;
    last_move_ = time;
    if (std::max(std::abs(position.x - start_.x), std::abs(position.y - start_.y)) > tremble_pixels) {
        start_ = position;
        started_ = time;
        note_sign(time);
    }
}

bool Presence::just_seen() const {
    return time_since_boot() - last_sign_ < fresh_sign;
}

}  // namespace aza::platform
