// Decides whether a call belongs to the present state, and hands it on.
#include "core/signin/gate.hpp"

#include "core/admin/administration.hpp"
#include "core/signin/admin_session.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/audit_details.hpp"
#include "core/signin/changes.hpp"
#include "core/signin/code_step.hpp"
#include "core/signin/enrollment.hpp"
#include "core/signin/identification.hpp"
#include "core/signin/locking.hpp"
#include "core/signin/newcomers.hpp"
#include "core/signin/password_step.hpp"
#include "core/signin/pin_step.hpp"
#include "core/signin/token_codes.hpp"
#include "core/signin/watch.hpp"

namespace aza {
namespace {

constexpr Denial out_of_place{Reason::not_allowed};

/// Wipes what the libraries left on the stack, also when the call throws.
struct StackWiper {
    StackWiper() = default;
    StackWiper(const StackWiper&) = delete;
    StackWiper& operator=(const StackWiper&) = delete;
    ~StackWiper() { wipe_stack(); }
};

/// Hands an answer to `take` if the step under way is the one that it belongs to.
template <class Awaited, class... Answer>
Reply answer_step(signin::TerminalState& state,
                  Reply (*take)(signin::TerminalState&, const Awaited&, const Answer&...),
                  const Answer&... answer) {
    const StackWiper wiper;
    const auto* step = std::get_if<Awaited>(&state.step);
    return step != nullptr ? take(state, *step, answer...) : out_of_place;
}

}  // namespace

struct Gate::Parts : signin::TerminalState {
    using TerminalState::TerminalState;

    signin::SessionAccess access{*this};
    Administration administration{site, policy, &access};
};

Gate::Gate(Site& site, Policy policy, Clock local_clock, Use use)
    : Gate(site, std::move(policy), std::move(local_clock), use, {}) {}

Gate::Gate(Site& site, Policy policy, Clock local_clock, Use use, const Startup& startup)
    : parts_(std::make_unique<Parts>(site, std::move(policy), std::move(local_clock), use, startup)) {}

Gate::~Gate() = default;

Reply Gate::first_account(const Person& person, const Secret& password) {
    const StackWiper wiper;
    cancel();
    return signin::create_first_account(*parts_, person, password);
}

Reply Gate::password(const Secret& name, const Secret& password, Source source) {
    const StackWiper wiper;
    cancel();
    return signin::take_password(*parts_, name, password, source);
}

Reply Gate::invitation(const Secret& code) {
    const StackWiper wiper;
    cancel();
    return signin::take_invitation(*parts_, code);
}

Reply Gate::pin(std::string_view user_id, const Secret& pin, Source source) {
    const StackWiper wiper;
    cancel();
    return signin::take_pin(*parts_, user_id, pin, source);
}

Reply Gate::code(const Secret& code) {
    return std::holds_alternative<signin::step::EnrollmentCode>(parts_->step)
               ? answer_step(*parts_, signin::take_enrollment_code, code)
               : answer_step(*parts_, signin::take_code, code);
}

Reply Gate::claim_token(const Secret& serial, const Secret& code) {
    const StackWiper wiper;
    const signin::Authentication* claimant =
        std::holds_alternative<signin::step::EnrollmentCode>(parts_->step) ||
                std::holds_alternative<signin::step::TokenClaim>(parts_->step)
            ? signin::authentication_of(parts_->step)
            : nullptr;
    return claimant != nullptr ? signin::take_token_claim(*parts_, *claimant, serial, code) : out_of_place;
}

Reply Gate::confirm_backup_codes() {
    return answer_step(*parts_, signin::take_saved_codes, signin::QuickReturnOffer::none);
}

Reply Gate::confirm_backup_codes_and_offer() {
    return answer_step(*parts_, signin::take_saved_codes, signin::QuickReturnOffer::wanted);
}

Reply Gate::decline_offer() {
    const StackWiper wiper;
    const signin::Authentication* authentication = signin::authentication_of(parts_->step);
    return authentication != nullptr && authentication->offered
               ? signin::update_account(*parts_, *authentication, signin::end_offer)
               : out_of_place;
}

Reply Gate::new_password(const Secret& password) {
    return std::holds_alternative<signin::step::FirstPassword>(parts_->step)
               ? answer_step(*parts_, signin::take_first_password, password)
               : answer_step(*parts_, signin::take_changed_password, password);
}

Reply Gate::new_pin(const Secret& pin) {
    return answer_step(*parts_, signin::take_new_pin, pin);
}

Reply Gate::link_badge(const Secret& badge) {
    return link_badge(badge, badge);
}

Reply Gate::link_badge(const Secret& badge, const Secret& as_typed) {
    return answer_step(*parts_, signin::take_badge, badge, as_typed);
}

void Gate::cancel() {
    parts_->step = signin::step::None{};
}

Reply Gate::begin_change(Change change, const Secret& password) {
    const StackWiper wiper;
    const signin::Session* session = parts_->sessions.unlocked();
    if (session == nullptr) {
        return out_of_place;
    }
    cancel();
    return signin::take_owners_password(*parts_, {change, session->profile.person}, password, Source::person);
}

Reply Gate::begin_removal(const AuthenticatorInfo& unwanted, const Secret& password) {
    const StackWiper wiper;
    const signin::Session* session = parts_->sessions.unlocked();
    if (session == nullptr) {
        return out_of_place;
    }
    cancel();
    return signin::take_owners_password(
        *parts_,
        {.goal = Change::remove_authenticator, .person = session->profile.person, .unwanted = unwanted},
        password, Source::person);
}

Reply Gate::edit_profile(const Person& person) {
    signin::Session* session = parts_->sessions.unlocked();
    return session != nullptr ? signin::edit_person(*parts_, *session, person) : out_of_place;
}

Reply Gate::save_preferences(const Preferences& preferences) {
    signin::Session* session = parts_->sessions.unlocked();
    return session != nullptr ? signin::store_preferences(*parts_, *session, preferences) : out_of_place;
}

Administration& Gate::administration() {
    return parts_->administration;
}

void Gate::close_administration() {
    if (signin::Session* session = parts_->sessions.unlocked()) {
        session->administration.reset();
    }
}

Reply Gate::take_over(std::string_view user_id) {
    const StackWiper wiper;
    const signin::Session* session = parts_->sessions.find(user_id);
    if (parts_->sessions.unlocked() == nullptr || session == nullptr || !session->locked()) {
        return out_of_place;
    }
    return signin::take_over_session(*parts_, std::string(user_id));
}

void Gate::lock(LockCause cause) {
    cancel();
    signin::lock_session(*parts_, signin::audit_detail::of(cause));
}

void Gate::sign_out(Departure departure) {
    cancel();
    if (const signin::Session* session = parts_->sessions.current()) {
        signin::end_session(*parts_, *session, signin::audit_detail::of(departure));
    }
}

void Gate::sign_out_all(Departure departure) {
    cancel();
    while (!parts_->sessions.all().empty()) {
        signin::end_session(*parts_, parts_->sessions.all().back(), signin::audit_detail::of(departure));
    }
}

void Gate::dismiss_locked(Departure departure) {
    if (const signin::Session* session = parts_->sessions.current()) {
        dismiss_locked(session->user_id(), departure);
    }
}

void Gate::dismiss_locked(std::string_view user_id, Departure departure) {
    if (const signin::Session* session = parts_->sessions.find(user_id);
        session != nullptr && session->locked()) {
        signin::end_session(*parts_, *session, signin::audit_detail::of(departure));
    }
}

Reply Gate::unlock(const Secret& password, Source source) {
    const signin::Session* session = parts_->sessions.current();
    return session != nullptr ? unlock(session->user_id(), password, source) : out_of_place;
}

Reply Gate::unlock(std::string_view user_id, const Secret& password, Source source) {
    const StackWiper wiper;
    const signin::Session* session = parts_->sessions.find(user_id);
    if (session == nullptr || !session->locked()) {
        return out_of_place;
    }
    cancel();
    return signin::unlock_session(*parts_, *session, password, source);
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
    return signin::watch_sessions(*parts_);
}

}  // namespace aza
