#include "app/kiosk/platform/window.hpp"

#include <poll.h>

#include <climits>
#include <utility>

#include "app/kiosk/platform/clipboard.hpp"
#include "app/kiosk/platform/context.hpp"
#include "app/kiosk/platform/damage.hpp"
#include "app/kiosk/platform/input_reader.hpp"
#include "app/kiosk/platform/renderer.hpp"
#include "app/kiosk/platform/stage.hpp"
#include "app/kiosk/platform/touch_mapping.hpp"

namespace aza::platform {

struct Window::Parts {
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds grab_interval{100};

    explicit Parts(bool is_windowed) : windowed(is_windowed) {}

    [[nodiscard]] bool lacks_input() const {
        return stage.role() == Stage::Role::cover && !reader.holds_input();
    }

    void take_input() {
        reader.take_input(stage.shells().cover);
        next_grab = Clock::now() + grab_interval;
    }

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
            follow_stage();
            if (lacks_input() && Clock::now() >= next_grab) {
                take_input();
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
        } else if (is_close_request(event)) {
            close_requested = stage.role() != Stage::Role::cover && windowed;
        } else {
            stage.handle(event);
            clipboard.handle(event);
        }
    }

    void follow_stage() {
        if (std::exchange(canvas, stage.canvas_area()) != stage.canvas_area()) {
            reader.start_over(canvas.corner());
            redraw_all();
        }
        const bool monitors_changed = std::exchange(monitors, stage.monitors()) != stage.monitors();
        if (std::exchange(origin, stage.origin()) != stage.origin() || monitors_changed) {
            redraw_requested = true;
        }
        if ((reader.take_device_change() || monitors_changed) && !windowed) {
            touch_mapping.follow(monitors);
        }
    }

    void redraw_all() {
        redraw_requested = true;
        screen_is_stale = true;
    }

    bool windowed;
    Context context;
    Stage stage{context.display(), context.canvas()};
    Clipboard clipboard{context.display()};
    TouchMapping touch_mapping{context.display()};
    InputQueue queue;
    InputReader reader{stage.shells().all(), queue};

    // The stage and the keyboard as last seen, to tell when they change.
    Area canvas;
    Point origin;
    Monitors monitors;
    bool caps_lock = false;
    std::string layout_name;

    int bar_height = 0;
    Clock::time_point next_grab;
    bool close_requested = false;
    bool redraw_requested = true;
    bool input_was_taken = false;

    bool screen_is_stale = true;
    Triangles shown;
    Triangles next;
};

Window::Window(bool windowed) : parts_(std::make_unique<Parts>(windowed)) {
    if (!windowed) {
        parts_->reader.switch_num_lock_on();
    }
    set_mode(Mode::alone, 0);
}

Window::~Window() = default;

void Window::wait(std::chrono::milliseconds timeout, std::span<const int> descriptors) {
    Parts& parts = *parts_;
    const bool working_through_queue = std::exchange(parts.input_was_taken, false) && !parts.queue.empty();
    if (parts.handle_news() || working_through_queue) {
        return;
    }
    if (parts.lacks_input()) {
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
    std::optional<Input> input = parts_->queue.pop();
    parts_->input_was_taken |= input.has_value();
    // With no window manager, nobody else would hand the keyboard back on a click.
    if (input && input->kind == Input::Kind::press && parts_->stage.role() == Stage::Role::frame) {
        give_focus(parts_->context.display(), parts_->stage.shells().frame);
    }
    return input;
}

bool Window::close_requested() const {
    return parts_->close_requested;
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

Size Window::monitor_size() const {
    return parts_->monitors.main.size();
}

float Window::pixels_per_millimetre() const {
    return parts_->monitors.pixels_per_millimetre;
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

void Window::set_mode(Mode mode, int bar_height) {
    using Role = Stage::Role;
    Parts& parts = *parts_;
    const bool framed = mode == Mode::alone && parts.windowed;
    const Role role = mode == Mode::bar ? Role::strip : framed ? Role::frame : Role::cover;
    const bool new_role = parts.stage.role() != role;
    if (!new_role && (role != Role::strip || bar_height == parts.bar_height)) {
        return;
    }
    parts.bar_height = bar_height;
    // First, because the server makes up a release for each finger when a grab ends.
    parts.reader.start_over(parts.canvas.corner());
    parts.stage.take_role(role, bar_height);
    parts.follow_stage();
    if (!new_role) {
        return;
    }
    parts.redraw_all();
    if (role == Role::cover) {
        parts.close_requested = false;
        parts.take_input();
    } else if (role == Role::strip) {
        parts.reader.keep_shortcuts(parts.stage.shells().strip);
    } else {
        parts.reader.share_input();
    }
    // The change exposes the canvas; hearing of that only after the next frame would draw it twice.
    parts.handle_news();
}

bool Window::holds_input() const {
    return parts_->reader.holds_input();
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

void Window::paste() {
    parts_->queue.push_ahead(parts_->clipboard.paste());
}

void Window::copy(Secret text) {
    parts_->clipboard.copy(std::move(text));
}

void Window::withdraw_copy() {
    parts_->clipboard.withdraw();
}

void Window::clear_clipboard() {
    parts_->clipboard.clear_all();
}

}  // namespace aza::platform
