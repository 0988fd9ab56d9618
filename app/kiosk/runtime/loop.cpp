#include "app/kiosk/runtime/loop.hpp"

#include <poll.h>

#include <iostream>

#include "core/base/overloaded.hpp"

namespace aza::kiosk {
namespace {

using std::chrono::milliseconds;
using Mode = platform::Window::Mode;

/// A wait that is shorter than this would only flicker.
constexpr milliseconds visible_wait{40};
constexpr Seconds grab_time_limit{5};
constexpr Seconds app_end_time_limit{3};
constexpr Seconds shortest_suspend{3};
constexpr Seconds copy_lifetime{45};

Instant steady_now() {
    return std::chrono::steady_clock::now();
}

/// All the time that the machine has been suspended, during which the steady clock stands still.
Seconds time_asleep() {
    timespec since_boot{};
    timespec awake{};
    clock_gettime(CLOCK_BOOTTIME, &since_boot);
    clock_gettime(CLOCK_MONOTONIC, &awake);
    return Seconds{since_boot.tv_sec - awake.tv_sec};
}

bool readable(int descriptor) {
    pollfd watched{descriptor, POLLIN, 0};
    return poll(&watched, 1, 0) > 0;
}

/// Keeps the time at which a condition began. True if it began or ended just now.
bool track(std::optional<Instant>& since, bool holds) {
    if (holds == since.has_value()) {
        return false;
    }
    since = holds ? std::optional<Instant>(steady_now()) : std::nullopt;
    return true;
}

}  // namespace

Loop::Loop(const Settings& settings, bool windowed, launcher::Launcher& launcher,
           std::optional<Description> description)
    : model_{.settings = settings, .windowed = windowed, .entered = steady_now()},
      launcher_(launcher),
      description_(std::move(description)),
      worker_(settings),
      window_(windowed),
      view_(settings),
      last_presence_(steady_now()),
      asleep_(time_asleep()) {}

void Loop::run(int stop) {
    const std::array descriptors{worker_.descriptor(), launcher_.descriptor(), stop};
    while (!window_.close_requested() && !readable(stop)) {
        for (Event& event : worker_.take_events()) {
            if (std::holds_alternative<event::Answer>(event)) {
                dispatch(std::move(event));
            } else {
                impose(std::move(event));
            }
        }
        take_reports();
        // Before any input, since the key that woke the machine says nothing of who pressed it.
        if (const Seconds asleep = time_asleep();
            asleep - std::exchange(asleep_, asleep) > shortest_suspend) {
            impose(model_.signed_in() ? Event{event::Lock{Gate::LockCause::idle}} : Event{event::Cancel{}});
        }
        // Before the inputs, so that the one that answers a warning still finds it on the screen.
        if (const auto ago = window_.take_sign_of_presence()) {
            last_presence_ = std::max(last_presence_, steady_now() - *ago);
        }
        take_inputs();
        keep_time();
        show();
        window_.wait(time_to_sleep(), descriptors);
    }
    if (model_.session) {
        worker_.ask({0, event::SignOut{}});
    }
    if (model_.app_exists()) {
        outlast_application();
    }
}

void Loop::outlast_application() {
    launcher_.stop();
    const Instant deadline = steady_now() + app_end_time_limit;
    const std::array descriptors{launcher_.descriptor()};
    while (!launcher_.next_report() && steady_now() < deadline) {
        window_.wait(launcher::Launcher::heartbeat_interval, descriptors);
    }
    window_.clear_clipboard();
}

void Loop::dispatch(Event event) {
    const unsigned visit = model_.visit;
    Outcome outcome = transition(model_, std::move(event), steady_now());
    needs_drawing_ = needs_drawing_ || outcome.changed;
    // Before the effects: a lock must cover first, and the bar must be in place when the application appears.
    follow_mode();
    for (Effect& effect : outcome.effects) {
        perform(effect);
    }
    if (model_.busy && visit == model_.visit) {
        view_.interaction().lift_fingers();
    }
}

void Loop::impose(Event event) {
    const unsigned visit = model_.visit;
    const bool starting = model_.in<state::Starting>();
    dispatch(std::move(event));
    if (model_.visit != visit && !starting) {
        drop_type_ahead();
        filter_.interrupt(steady_now());
    }
}

void Loop::drop_type_ahead() {
    while (const auto input = window_.next_input()) {
        // The filter must still learn whether a line is under way.
        static_cast<void>(admits(*input));
    }
    filter_.release_key();
}

void Loop::perform(Effect& effect) {
    std::visit(Overloaded{
                   [&](effect::Ask& question) { worker_.ask(std::move(question)); },
                   [&](effect::StartApp& start) {
                       window_.clear_clipboard();
                       launcher_.start(start.grant);
                   },
                   [&](effect::StopApp&) {
                       launcher_.stop();
                       window_.clear_clipboard();
                   },
                   [&](effect::Copy& copy) {
                       window_.copy(std::move(copy.sheet));
                       copy_expires_ = steady_now() + copy_lifetime;
                   },
                   [&](effect::Forget&) {
                       window_.withdraw_copy();
                       needs_forgetting_ = true;
                   },
                   [&](effect::DropTypeAhead& drop) {
                       drop_type_ahead();
                       if (drop.screen_changed) {
                           filter_.interrupt(steady_now());
                       }
                   },
               },
               effect);
}

void Loop::take_reports() {
    using Kind = launcher::Report::Kind;
    while (auto report = launcher_.next_report()) {
        if (model_.app_ending) {
            // Once more, since an application may leave text behind as it ends.
            window_.clear_clipboard();
        }
        switch (report->kind) {
            case Kind::started: dispatch(event::AppStarted{}); break;
            case Kind::stopped: dispatch(event::AppStopped{}); break;
            case Kind::exited: impose(event::AppExited{}); break;
            case Kind::cannot_start:
                std::cerr << "aza-kiosk: app_command: " << report->cause << '\n';
                impose(event::AppCannotStart{std::move(report->cause)});
                break;
            case Kind::launcher_lost:
                worker_.ask({0, event::SignOut{Gate::Departure::app_ended}});
                throw std::runtime_error("the launcher has gone, so no application can be guarded");
        }
    }
}

void Loop::take_inputs() {
    // While the worker is asked, input stays queued for the screen that its answer brings.
    while (!model_.busy) {
        const std::optional<platform::Input> input = window_.next_input();
        if (!input) {
            return;
        }
        if (input->kind != platform::Input::Kind::move) {
            take_input(*input);
        }
    }
}

void Loop::take_input(const platform::Input& input) {
    const bool admitted = admits(input);
    if (model_.timeout && !admitted && !input.repeated) {
        // At once, so that the warning takes no second input.
        last_presence_ = steady_now();
        tick();
    }
    if (input.key == platform::Key::lock) {
        dispatch(event::Lock{});
    } else if (admitted && !securing()) {
        // An input means what it meant on the screen that the inputs before it left.
        view_.draw(model_, environment(), std::exchange(needs_drawing_, false));
        std::optional<Event> event = view_.handle(model_, environment(), input);
        needs_showing_ = true;
        if (view_.output().paste) {
            window_.paste();
        }
        if (event) {
            filter_.end_line();
            dispatch(std::move(*event));
        }
    }
}

bool Loop::admits(const platform::Input& input) {
    return filter_.admits(input, view_.interaction().lands_on_key(input), model_, steady_now());
}

void Loop::tick() {
    const unsigned visit = model_.visit;
    dispatch(event::Tick{std::chrono::duration_cast<milliseconds>(steady_now() - last_presence_),
                         view_.interaction().holds_text()});
    if (model_.visit != visit) {
        // A time-out finds nobody typing, but for someone who began in this very moment.
        filter_.end_line();
        drop_type_ahead();
        filter_.interrupt(steady_now());
    }
}

void Loop::keep_time() {
    const Instant now = steady_now();
    if (model_.app_exists()) {
        launcher_.heartbeat();
    }
    tick();

    needs_drawing_ = track(securing_since_, securing()) || needs_drawing_;
    if (securing_since_ && now - *securing_since_ > grab_time_limit) {
        impose(event::InputRefused{});
    }
    if (track(waiting_since_, model_.busy || securing() || model_.in<state::Starting, state::Handover>())) {
        needs_drawing_ = true;
    }
    if (copy_expires_ && now >= *copy_expires_) {
        window_.withdraw_copy();
        copy_expires_.reset();
    }
}

void Loop::follow_mode() {
    const bool app_visible = model_.in<state::App>();
    const Mode mode = app_visible && !model_.app_ending ? Mode::bar
                      : model_.app_exists()             ? Mode::cover
                                                        : Mode::alone;
    needs_drawing_ = std::exchange(mode_, mode) != mode || needs_drawing_;
    window_.set_mode(mode, Metrics::bar_height(window_.monitor_size()));
}

void Loop::show() {
    needs_drawing_ = window_.take_redraw_request() || steady_now() >= next_frame_ || needs_drawing_;
    if (!needs_drawing_ && !needs_showing_) {
        return;
    }
    const bool forgetting = std::exchange(needs_forgetting_, false);
    if (forgetting) {
        view_.forget();
        window_.forget_frames();
    }
    const Environment around = environment();
    view_.draw(model_, around, needs_drawing_);
    window_.present(view_.picture());
    needs_drawing_ = needs_showing_ = false;
    next_frame_ = around.now + view_.output().redraw_after;
    if (waiting_since_ && !around.waiting) {
        next_frame_ = std::min(next_frame_, *waiting_since_ + visible_wait);
    }
    if (forgetting) {
        wipe_stack();
    }
    if (description_) {
        description_->update(model_, view_, around, window_.origin(), waiting_since_.has_value());
    }
    if (!std::exchange(fonts_prepared_, true)) {
        view_.prepare_fonts(around);
        next_frame_ = around.now;
    }
}

Environment Loop::environment() const {
    const Instant now = steady_now();
    return {
        .panel = mode_ == Mode::bar ? window_.monitor_size() : window_.size(),
        .area = window_.size(),
        .pixels_per_millimetre = window_.pixels_per_millimetre(),
        .caps_lock = window_.caps_lock(),
        .layout_name = window_.layout_name(),
        .waiting = waiting_since_ && now - *waiting_since_ >= visible_wait,
        .now = now,
        .time = std::chrono::floor<milliseconds>(std::chrono::system_clock::now()) + model_.clock_offset,
    };
}

bool Loop::securing() const {
    return mode_ == Mode::cover && model_.app_running() && !window_.holds_input();
}

milliseconds Loop::time_to_sleep() const {
    // The worker's status wakes the loop every second; this is for when the worker is held up.
    const milliseconds longest =
        model_.app_exists() ? launcher::Launcher::heartbeat_interval : milliseconds{1100};
    return std::clamp(std::chrono::ceil<milliseconds>(next_frame_ - steady_now()), milliseconds{0}, longest);
}

}  // namespace aza::kiosk
