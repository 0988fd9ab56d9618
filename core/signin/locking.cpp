#include "core/signin/locking.hpp"

#include "core/accounts/records.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/audit_details.hpp"
#include "core/signin/password_step.hpp"

namespace aza::signin {
namespace {

/// Attempts that were not even checked stop being noted here, so that they cannot fill the disk.
constexpr std::size_t notes_before_refusals_are_dropped = 1000;

Reply unlock_during_outage(TerminalState& state, const std::string& user_id, const Secret& password,
                           Gate::Source source) {
    Session& session = *state.sessions.find(user_id);
    const Time now = state.store.now();
    const auto note = [&](const char* outcome) {
        state.store.note_locally({user_id, "unlock", "password", outcome, audit_detail::outage},
                                 session.sign_in.id);
    };
    const auto refuse = [&](Denial denial, const char* outcome) {
        if (state.store.undelivered() < notes_before_refusals_are_dropped) {
            note(outcome);
        }
        return denial;
    };
    if (session.revoked) {
        return refuse({Reason::account_changed}, "account_changed");
    }
    if (session.expired(now)) {
        return refuse({Reason::session_expired}, "session_expired");
    }
    const auto fingerprint = [&] {
        return state.wrong_lines.fingerprint(records::name_hash(state.site.key(), user_id),
                                             session.vault.lock.salt, password);
    };
    const bool from_reader = source == Gate::Source::maybe_reader;
    if (const auto refusal = session.limits.charge(
            source, from_reader && state.wrong_lines.contains(fingerprint(), now), now)) {
        return refuse(*refusal, unchecked_line_outcome(*refusal));
    }
    note(wrong_line_outcome(source));
    try {
        if (!PasswordProof::check(state.site.key(), user_id, session.vault, password,
                                  session.vault.lock.cost)) {
            if (from_reader) {
                state.wrong_lines.add(fingerprint(), now);
            }
            return session.limits.wrong(source, now);
        }
    } catch (const Fault& fault) {
        if (fault.kind() == Fault::Kind::out_of_memory) {
            session.limits.refund(source);
            state.store.amend_last_note("out_of_memory");
        }
        throw;
    }
    state.store.amend_last_note("granted");
    session.limits = {};
    lock_session(state, audit_detail::other_person);
    return readmit_during_outage(state.sessions, user_id);
}

}  // namespace

void lock_session(TerminalState& state, const char* cause) {
    if (Session* session = state.sessions.unlocked()) {
        session->lock();
        state.store.note({session->user_id(), "lock", "session", "done", cause}, session->sign_in.id);
    }
}

void end_session(TerminalState& state, const Session& session, const char* cause) {
    const Session ended = state.sessions.remove(session.user_id());
    state.store.note({ended.user_id(), "sign_out", "session", "done", cause}, ended.sign_in.id);
}

Reply unlock_session(TerminalState& state, const Session& session, const Secret& password,
                     Gate::Source source) {
    const Claim claim{goal::Unlock{}, session.profile.person};
    if (!state.store.outage()) {
        try {
            return take_owners_password(state, claim, password, source);
        } catch (const Fault& fault) {
            if (!fault.is_outage()) {
                throw;
            }
        }
    }
    return unlock_during_outage(state, claim.person.id, password, source);
}

}  // namespace aza::signin
