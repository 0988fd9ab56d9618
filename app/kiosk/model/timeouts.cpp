// What happens when somebody walks away.
#include <algorithm>

#include "app/kiosk/model/machine.hpp"

namespace aza::kiosk {
namespace {

using std::chrono::milliseconds;

constexpr milliseconds longest_warning = Seconds{15};

milliseconds patience(const Model& model) {
    const Settings& settings = model.settings;
    if (model.in<state::Enroll, state::BackupCodes>()) {
        return settings.enrollment_timeout;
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
    const auto on_screen = std::chrono::duration_cast<milliseconds>(machine.now - model.entered);
    const milliseconds left = patience(model) - std::min(tick.idle, on_screen);
    const bool at_rest = holds_nothing(model, tick.typed);

    if (model.notice &&
        (model.notice->until ? *model.notice->until <= machine.now : at_rest && left.count() <= 0)) {
        model.notice.reset();
        machine.outcome.changed = true;
    }

    const bool watched = !at_rest && !model.busy;
    if (watched && left.count() <= 0) {
        give_up(machine);
        return;
    }
    const bool warn = watched && left <= std::min(longest_warning, patience(model) / 2);
    if (warn != model.timeout.has_value()) {
        model.timeout = warn ? std::optional<Instant>(machine.now + left) : std::nullopt;
        machine.outcome.changed = true;
    }
}

}  // namespace aza::kiosk
