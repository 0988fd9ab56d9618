#include "app/kiosk/model/machine.hpp"

namespace aza::kiosk {
namespace {

/// Faults that no waiting will mend.
bool needs_administrator(Fault::Kind fault) {
    return fault == Fault::Kind::missing_key || fault == Fault::Kind::wrong_key ||
           fault == Fault::Kind::missing_store || fault == Fault::Kind::newer_store;
}

}  // namespace

void Machine::enter(State state) {
    model.state = std::move(state);
    ++model.visit;
    model.entered = now;
    model.notice.reset();
    model.timeout.reset();
    outcome.changed = true;
}

void Machine::notify(Notice notice) {
    model.notice = std::move(notice);
    outcome.changed = true;
}

void Machine::cause(Effect effect) {
    outcome.effects.push_back(std::move(effect));
    outcome.changed = true;
}

void Machine::ask(Request request) {
    tell(std::move(request));
    model.busy = true;
    model.notice.reset();
    model.timeout.reset();
}

void Machine::tell(Request request) {
    model.busy = false;
    cause(effect::Ask{++model.serial, std::move(request)});
}

State Machine::resting_state() const {
    if (model.locked()) {
        return state::Locked{};
    }
    if (model.session) {
        return model.app_running() ? State{state::App{}} : State{state::Home{}};
    }
    if (model.fault && needs_administrator(*model.fault)) {
        return state::OutOfService{*model.fault};
    }
    if (model.lobby.never_held_account) {
        // In full screen, whoever walked by first would own the practice's first account.
        return model.windowed ? State{state::FirstAccount{}} : State{state::EmptyStore{}};
    }
    return state::SignIn{};
}

void Machine::step_back() {
    tell(event::Cancel{});
    if (model.signed_in()) {
        enter(model.in<state::Profile>() ? resting_state() : State{state::Profile{}});
    } else {
        enter(resting_state());
        cause(effect::Forget{});
    }
}

void Machine::lock(Gate::LockCause why) {
    tell(event::Lock{why});
    model.session->locked = true;
    enter(state::Locked{});
    cause(effect::Forget{});
}

void Machine::sign_out(Gate::Departure departure) {
    drop_session();
    tell(event::SignOut{departure});
    enter(resting_state());
    cause(effect::Forget{});
}

void Machine::lose_session(Gate::Departure departure, Notice notice) {
    if (model.locked() && !model.in<state::Locked>()) {
        drop_session();
        // With no serial of its own, so that an answer that the newcomer waits for still counts.
        cause(effect::Ask{0, DismissLocked{departure}});
    } else {
        sign_out(departure);
        notify(std::move(notice));
    }
}

void Machine::drop_session() {
    if (model.app_running()) {
        model.app_ending = true;
        cause(effect::StopApp{});
    }
    model.session.reset();
}

}  // namespace aza::kiosk
