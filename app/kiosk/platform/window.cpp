#include "app/kiosk/platform/window.hpp"

#include <X11/Xlib.h>
#include <X11/extensions/dpms.h>
#include <poll.h>

#include <climits>
#include <utility>

#include "app/kiosk/platform/clipboard.hpp"
#include "app/kiosk/platform/context.hpp"
#include "app/kiosk/platform/damage.hpp"
#include "app/kiosk/platform/input_reader.hpp"
#include "app/kiosk/platform/renderer.hpp"
#include "app/kiosk/platform/top_level.hpp"
#include "app/kiosk/platform/viewports.hpp"

namespace aza::platform {

struct Window::Parts {
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds grab_interval{100};

    Parts(bool is_windowed, std::string touch_monitor, std::string badge_reader)
        : windowed(is_windowed),
          top_level(context.display(), context.canvas(), windowed, std::move(touch_monitor)),
          reader(top_level.id(), queue, std::move(badge_reader)) {}

    [[nodiscard]] bool lacks_keyboard() const { return !windowed && !reader.holds_keyboards(); }

    /// Returns whether the caller of `wait` has something new to look at.
    bool handle_news() {
        bool news = false;
        do {
            while (XPending(context.display()) > 0) {
                XEvent event;
                XNextEvent(context.display(), &event);
                handle(event);
                news = true;
            }
            follow_top_level();
            if (lacks_keyboard() && Clock::now() >= next_grab) {
                reader.grab_keyboards();
                next_grab = Clock::now() + grab_interval;
                news = true;
            }
        } while (XPending(context.display()) > 0);
        if (const bool now = reader.caps_lock(); std::exchange(caps_lock, now) != now) {
            redraw_requested = true;
            news = true;
        }
        if (std::string now = reader.layout_name(); now != layout_name) {
            layout_name = std::move(now);
            redraw_requested = true;
            news = true;
        }
        return news;
    }

    void handle(const XEvent& event) {
        if (event.type == Expose) {
            redraw_all();
        } else {
            top_level.handle(event);
            viewports.handle(event);
            clipboard.handle(event);
        }
    }

    void follow_top_level() {
        if (reader.take_device_change()) {
            top_level.read_monitors();
        }
        if (std::exchange(canvas, top_level.canvas_area()) != top_level.canvas_area()) {
            reader.start_over(canvas.corner());
            redraw_all();
        }
        const bool moved = std::exchange(origin, top_level.origin()) != top_level.origin();
        if (std::exchange(monitors, top_level.monitors()) != top_level.monitors() || moved) {
            redraw_requested = true;
        }
    }

    void redraw_all() {
        redraw_requested = true;
        screen_is_stale = true;
    }

    bool windowed;
    Context context;
    TopLevel top_level;
    Viewports viewports{context.display(), top_level.id()};
    Clipboard clipboard{context.display()};
    InputQueue queue;
    InputReader reader;

    // The window and the keyboard as last seen, to tell when they change.
    Area canvas;
    Point origin;
    Monitors monitors;
    bool caps_lock = false;
    std::string layout_name;

    bool watches_application = false;
    Clock::time_point next_grab;
    bool redraw_requested = true;
    bool input_was_taken = false;

    bool screen_is_stale = true;
    Triangles shown;
    Triangles next;
};

Window::Window(bool windowed, std::string touch_monitor, std::string badge_reader)
    : parts_(std::make_unique<Parts>(windowed, std::move(touch_monitor), std::move(badge_reader))) {
    if (!windowed) {
        parts_->reader.switch_num_lock_on();
    }
    parts_->top_level.open();
    // Opening exposes the canvas; hearing of that only after the first frame would draw it twice.
    parts_->handle_news();
}

Window::~Window() = default;

void Window::wait(std::chrono::milliseconds timeout, std::span<const int> descriptors) {
    Parts& parts = *parts_;
    const bool working_through_queue = std::exchange(parts.input_was_taken, false) && !parts.queue.empty();
    if (parts.handle_news() || working_through_queue) {
        return;
    }
    if (parts.lacks_keyboard()) {
        timeout = std::min(timeout, Parts::grab_interval);
    }
    std::vector<pollfd> watched{{ConnectionNumber(parts.context.display()), POLLIN},
                                {parts.queue.descriptor(), POLLIN}};
    for (const int descriptor : descriptors) {
        watched.push_back({descriptor, POLLIN});
    }
    poll(watched.data(), watched.size(),
         static_cast<int>(std::clamp<std::int64_t>(timeout.count(), 0, INT_MAX)));
    parts.queue.acknowledge();
    parts.handle_news();
}

std::optional<Input> Window::next_input() {
    Parts& parts = *parts_;
    std::optional<Input> input = parts.queue.pop();
    if (!input) {
        return input;
    }
    parts.input_was_taken = true;
    const bool seen = input->kind == Input::Kind::seen_click || input->kind == Input::Kind::seen_tap;
    if (seen) {
        input->x -= static_cast<float>(parts.origin.x);
        input->y -= static_cast<float>(parts.origin.y);
    }
    // With no window manager, nobody else would hand the keyboard back on a click.
    const Area point = Area::at({static_cast<int>(input->x), static_cast<int>(input->y)}, {1, 1});
    if (parts.windowed &&
        (input->kind == Input::Kind::press ||
         (seen && Area::at({}, size()).contains(point) && !has_window_manager(parts.context.display())))) {
        give_focus(parts.context.display(), parts.top_level.id());
    }
    return input;
}

bool Window::close_requested() const {
    return parts_->top_level.close_requested();
}

bool Window::take_redraw_request() {
    return std::exchange(parts_->redraw_requested, false);
}

Size Window::size() const {
    return parts_->canvas.size();
}

Point Window::origin() const {
    return parts_->origin;
}

float Window::pixels_per_millimetre() const {
    return parts_->top_level.main_monitor().pixels_per_millimetre;
}

bool Window::caps_lock() const {
    return parts_->caps_lock;
}

std::chrono::milliseconds Window::idle_time() const {
    return parts_->reader.idle_time();
}

std::optional<std::chrono::milliseconds> Window::take_sign_of_presence() {
    return parts_->reader.take_sign_of_presence();
}

const std::string& Window::layout_name() const {
    return parts_->layout_name;
}

bool Window::lacks_keyboard() const {
    return parts_->lacks_keyboard();
}

Viewports& Window::viewports() {
    return parts_->viewports;
}

std::vector<Area> Window::viewport_areas(const Area& part) const {
    std::vector<Area> areas = parts_->top_level.further_monitors();
    const Area& canvas = parts_->canvas;
    areas.insert(areas.begin(), Area::at({canvas.left + part.left, canvas.top + part.top}, part.size()));
    return areas;
}

void Window::watch_application_input(bool watched) {
    if (std::exchange(parts_->watches_application, watched) != watched) {
        parts_->reader.watch_application_input(watched);
    }
}

std::shared_ptr<const std::string> Window::layout(unsigned number) const {
    return parts_->reader.layout(number);
}

void Window::present(const ImDrawData& frame) {
    Parts& parts = *parts_;
    const Area whole = Area::at({}, size());
    list_triangles(frame, whole, parts.next);
    std::vector<Area> areas = std::exchange(parts.screen_is_stale, false)
                                  ? std::vector{whole}
                                  : changed_areas(parts.shown, parts.next);
    parts.shown.swap(parts.next);
    if (areas.empty()) {
        return;
    }
    if (!parts.context.shows_parts()) {
        areas = {whole};
    }
    parts.context.resize(size());
    draw_areas(parts.shown, areas, size());
    parts.context.show(areas);
}

void Window::forget_frames() {
    parts_->shown = Triangles();
    parts_->next = Triangles();
    parts_->screen_is_stale = true;
}

void Window::power_monitors(bool on) {
    Display* display = parts_->context.display();
    if (int unused = 0; !parts_->windowed && DPMSQueryExtension(display, &unused, &unused) != False &&
                        DPMSCapable(display) != False) {
        // The server's own timers would count a trembling mouse as a person.
        DPMSSetTimeouts(display, 0, 0, 0);
        DPMSEnable(display);
        DPMSForceLevel(display, on ? DPMSModeOn : DPMSModeOff);
        XFlush(display);
    }
}

void Window::paste() {
    parts_->queue.push_ahead(parts_->clipboard.paste());
}

void Window::copy(Secret text) {
    parts_->clipboard.copy(std::move(text));
}

void Window::withdraw_copy() {
    parts_->clipboard.withdraw();
}

}  // namespace aza::platform
