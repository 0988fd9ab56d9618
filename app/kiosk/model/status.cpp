// What the worker's regular look at the store means for the screen.
#include "app/kiosk/model/machine.hpp"

namespace aza::kiosk {
namespace {

/// Only news is worth a new frame.
template <class Value>
void update(Machine& machine, Value& known, Value reported) {
    if (!(known == reported)) {
        known = std::move(reported);
        machine.outcome.changed = true;
    }
}

void take_standing(Machine& machine, const Standing& standing) {
    Model& model = machine.model;
    if (standing.session == Standing::Session::revoked || standing.session == Standing::Session::none) {
        machine.lose_session(Gate::Departure::sign_out, {Text::session_revoked, Notice::Tone::warning});
        return;
    }
    update(machine, model.session->quick_return, standing.quick_return);
    update(machine, model.session->expired, standing.expired);
    if (standing.session == Standing::Session::moved && model.signed_in()) {
        machine.lock(Gate::LockCause::idle);
        machine.notify({Text::session_moved, Notice::Tone::information});
    }
}

void follow_store(Machine& machine) {
    Model& model = machine.model;
    if (model.busy || !model.in<state::Starting, state::OutOfService, state::EmptyStore, state::FirstAccount,
                                state::SignIn>()) {
        return;
    }
    State resting = machine.resting_state();
    const auto* shown = std::get_if<state::OutOfService>(&model.state);
    if (resting.index() != model.state.index() || (shown != nullptr && shown->cause != model.fault)) {
        machine.enter(std::move(resting));
    }
}

}  // namespace

void take_status(Machine& machine, event::Status status) {
    Model& model = machine.model;
    const bool outage_shown = model.notice && model.notice->text == Text::server_unreachable;
    const bool outage_began = status.fault && !model.fault;
    if ((outage_shown && !status.fault) ||
        (outage_began && model.notice && model.notice->text != Text::outcome_unknown)) {
        // An older notice must not hide the state of the store.
        model.notice.reset();
        machine.outcome.changed = true;
    }
    update(machine, model.fault, status.fault);
    if (!status.fault) {
        update(machine, model.blank, status.blank);
        update(machine, model.clock_wrong, status.standing.clock_wrong);
        // Two clocks read in whole seconds differ by one now and then.
        if (std::chrono::abs(status.clock_offset - model.clock_offset) > Seconds{1}) {
            update(machine, model.clock_offset, status.clock_offset);
        }
        if (status.lobby) {
            update(machine, model.lobby.never_held_account, status.lobby->never_held_account);
            update(machine, model.lobby.recent_users, std::move(status.lobby->recent_users));
        }
    }
    if (!model.session) {
        follow_store(machine);
    } else if (!status.fault) {
        take_standing(machine, status.standing);
    }
}

}  // namespace aza::kiosk
