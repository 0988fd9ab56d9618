// Decides whether a call belongs to the present state, and hands it on.
#include "core/signin/gate.hpp"

#include "core/accounts/password_rules.hpp"
#include "core/signin/steps.hpp"

namespace aza {
namespace {

using Awaits = signin::Step::Awaits;

constexpr Denial out_of_place{Reason::not_allowed};

/// Wipes what the libraries left on the stack, also when the call throws.
struct StackWiper {
    StackWiper() = default;
    StackWiper(const StackWiper&) = delete;
    StackWiper& operator=(const StackWiper&) = delete;
    ~StackWiper() { wipe_stack(); }
};

const char* departure_name(Gate::Departure departure) {
    switch (departure) {
        case Gate::Departure::timeout: return "timeout";
        case Gate::Departure::app_ended: return "app_ended";
        case Gate::Departure::end_of_shift: return signin::end_of_shift_detail;
        default: return "button";
    }
}

}  // namespace

struct Gate::Parts : signin::Desk {};

Gate::Gate(Site& site, Policy policy, Clock local_clock, Use use)
    : parts_(new Parts{{site, std::move(policy), use, {site, std::move(local_clock), use == Use::window}}}) {}

Gate::~Gate() = default;

Reply Gate::first_account(const Person& person, const Secret& password) {
    const StackWiper wiper;
    cancel();
    return signin::create_first_account(*parts_, person, password);
}

Reply Gate::password(const Secret& name, const Secret& password) {
    const StackWiper wiper;
    cancel();
    return signin::take_password(*parts_, {}, &name, password);
}

Reply Gate::invitation(const Secret& code) {
    const StackWiper wiper;
    cancel();
    return signin::take_invitation(*parts_, code);
}

Reply Gate::pin(std::string_view user_id, const Secret& pin) {
    const StackWiper wiper;
    cancel();
    return signin::take_pin(*parts_, user_id, pin);
}

Reply Gate::code(const Secret& code) {
    const StackWiper wiper;
    if (parts_->awaits(Awaits::enrollment_code)) {
        return signin::take_enrollment_code(*parts_, code);
    }
    return parts_->awaits(Awaits::code) ? signin::take_code(*parts_, code) : out_of_place;
}

Reply Gate::confirm_backup_codes() {
    const StackWiper wiper;
    return parts_->awaits(Awaits::saved_codes) ? signin::take_saved_codes(*parts_) : out_of_place;
}

Reply Gate::new_password(const Secret& password) {
    const StackWiper wiper;
    if (!parts_->awaits(Awaits::new_password)) {
        return out_of_place;
    }
    if (const auto objection = password_objection(password, parts_->step->person, parts_->policy.issuer)) {
        return Denial{*objection};
    }
    return parts_->step->goal == signin::Step::Goal::change ? signin::take_changed_password(*parts_, password)
                                                            : signin::take_first_password(*parts_, password);
}

Reply Gate::new_pin(const Secret& pin) {
    const StackWiper wiper;
    return parts_->awaits(Awaits::new_pin) ? signin::take_new_pin(*parts_, pin) : out_of_place;
}

Reply Gate::link_badge(const Secret& badge) {
    const StackWiper wiper;
    return parts_->awaits(Awaits::badge) ? signin::take_badge(*parts_, badge) : out_of_place;
}

void Gate::cancel() {
    parts_->step.reset();
}

Reply Gate::begin_change(Change change, const Secret& password) {
    const StackWiper wiper;
    if (!parts_->open_session()) {
        return out_of_place;
    }
    cancel();
    return signin::take_password(*parts_, {.goal = signin::Step::Goal::change, .change = change}, nullptr,
                                 password);
}

Reply Gate::edit_profile(const Person& person) {
    return parts_->open_session() ? signin::edit_person(*parts_, person) : out_of_place;
}

void Gate::lock(LockCause cause) {
    cancel();
    signin::lock_session(*parts_, cause == LockCause::idle ? "idle" : "button");
}

void Gate::sign_out(Departure departure) {
    cancel();
    signin::end_session(*parts_, departure_name(departure));
}

void Gate::dismiss_locked(Departure departure) {
    if (parts_->session && parts_->session->locked) {
        signin::end_session(*parts_, departure_name(departure));
    }
}

Reply Gate::unlock(const Secret& password) {
    const StackWiper wiper;
    if (!parts_->session || !parts_->session->locked) {
        return out_of_place;
    }
    cancel();
    return signin::unlock_session(*parts_, password);
}

std::optional<Identified> Gate::identify_badge(const Secret& badge) {
    const StackWiper wiper;
    return signin::find_by_badge(*parts_, badge);
}

std::optional<Identified> Gate::identify_user(std::string_view user_id) {
    const StackWiper wiper;
    return signin::find_by_id(*parts_, user_id);
}

Lobby Gate::lobby() {
    return signin::read_lobby(*parts_);
}

bool Gate::outage() const {
    return parts_->store.outage();
}

Standing Gate::watch() {
    return signin::watch_session(*parts_);
}

}  // namespace aza
