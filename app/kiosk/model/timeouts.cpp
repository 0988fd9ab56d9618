// What happens when somebody walks away.
#include <algorithm>
#include <utility>

#include "app/kiosk/model/administration/administration.hpp"
#include "app/kiosk/model/machine.hpp"

namespace aza::kiosk {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds longest_warning = Seconds{15};
/// The ticket in the grant lasts a minute, and the application needs part of that to start.
constexpr milliseconds time_to_make_room = Seconds{40};

milliseconds patience(const Model& model) {
    const Settings& settings = model.settings;
    if (model.in<state::Enroll, state::Token, state::BackupCodes>()) {
        return settings.enrollment_timeout;
    }
    if (model.in<state::MakeRoom>()) {
        return std::min<milliseconds>(settings.screen_timeout, time_to_make_room);
    }
    if (model.in<state::App, state::Handover>()) {
        return settings.idle_lock;
    }
    return model.signed_in() ? std::min(settings.screen_timeout, settings.idle_lock)
                             : settings.screen_timeout;
}

/// A screen that shows nothing of anybody can stay for ever.
bool holds_nothing(const Model& model, bool typed) {
    const auto* sign_in = std::get_if<state::SignIn>(&model.state);
    const bool plain_sign_in = sign_in != nullptr && !sign_in->chosen && !model.session;
    return !typed && (plain_sign_in || model.in<state::Starting, state::OutOfService, state::EmptyStore,
                                                state::FirstAccount, state::Locked>());
}

void give_up(Machine& machine) {
    if (!machine.model.signed_in()) {
        machine.step_back();
    } else if (machine.model.app_running()) {
        machine.lock(Gate::LockCause::idle);
    } else {
        machine.sign_out(Gate::Departure::timeout);
    }
}

}  // namespace

void take_tick(Machine& machine, const event::Tick& tick) {
    Model& model = machine.model;
    if (auto* app = std::get_if<state::App>(&model.state); app != nullptr && app->closing) {
        follow_closing(machine, *app->closing);
        return;
    }
    if (auto* room = std::get_if<state::MakeRoom>(&model.state);
        room != nullptr && !model.busy && model.session_of(room->colleague.id) == nullptr) {
        start_application(machine, std::move(room->grant));
        return;
    }
    if (model.in<state::Administration>()) {
        admin::refresh(machine);
    }
    const auto on_screen = std::chrono::duration_cast<milliseconds>(machine.now - model.entered);
    const milliseconds idle = model.in<state::MakeRoom>() ? on_screen : std::min(tick.idle, on_screen);
    const milliseconds left = patience(model) - idle;
    const bool at_rest = holds_nothing(model, tick.typed);
    const bool dark = at_rest && model.settings.screen_off.count() > 0 && idle >= model.settings.screen_off;
    if (std::exchange(model.dark, dark) != dark) {
        machine.outcome.changed = true;
    }

    if (model.notice && model.notice->expires && *model.notice->expires <= machine.now) {
        model.notice.reset();
        machine.outcome.changed = true;
    }
    if (model.notice &&
        (model.notice->until ? *model.notice->until <= machine.now : at_rest && left.count() <= 0)) {
        model.notice.reset();
        machine.outcome.changed = true;
    }

    if (left.count() <= 0 && !model.busy) {
        forget_visitor_preferences(machine);
    }

    const bool watched = !at_rest && !model.busy;
    if (watched && left.count() <= 0) {
        give_up(machine);
        return;
    }
    // Touching the screen would not extend the time to make room, so no warning may say so.
    const bool warn =
        watched && !model.in<state::MakeRoom>() && left <= std::min(longest_warning, patience(model) / 2);
    if (warn != model.timeout.has_value()) {
        model.timeout = warn ? std::optional<Instant>(machine.now + left) : std::nullopt;
        machine.outcome.changed = true;
    }
}

}  // namespace aza::kiosk
