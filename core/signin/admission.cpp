#include "core/signin/admission.hpp"

#include "core/accounts/records.hpp"
#include "core/signin/audit_details.hpp"
#include "core/ticket/ticket.hpp"

namespace aza {

class GrantIssuer {
public:
    static Grant issue(Grant::Terms terms) { return Grant(std::move(terms)); }
};

namespace signin {
namespace {

constexpr std::size_t recent_users_kept = 6;
/// Enough for the first ticket, and one for each other session that could be taken over.
constexpr std::size_t ticket_ids_kept = 9;

TicketClaims ticket_claims(const AccountUpdate& update, FirstFactor first, SecondFactor second) {
    using Methods = std::vector<std::string>;
    const Policy& policy = update.state.policy;
    return {policy.issuer,
            policy.ticket_audience,
            update.account.person,
            update.state.site.terminal(),
            update.ledger.now(),
            first == FirstFactor::pin      ? Methods{"pin"}
            : second == SecondFactor::none ? Methods{"pwd"}
                                           : Methods{"pwd", "otp", "mfa"},
            skips_second_factor(policy, update.account)};
}

bool over_limit(const Policy& policy, const SessionList& sessions) {
    return std::ssize(sessions.all()) > std::max(policy.open_sessions, 1);
}

void add_tile(AccountUpdate& update) {
    const std::string& name = update.state.site.terminal();
    const std::string& id = update.account.person.id;
    TerminalRecord terminal = records::terminal(update.ledger, name);
    auto& users = terminal.recent_users;
    if (users.empty() || users.front() != id) {
        std::erase(users, id);
        users.insert(users.begin(), id);
        users.resize(std::min(users.size(), recent_users_kept));
        records::save(update.ledger, name, terminal);
    }
}

void end_by_take_over(AccountUpdate& update, const std::string& user_id, const std::string& method) {
    const Session ended = update.sessions.remove(user_id);
    update.ledger.audit({ended.user_id(), "take_over", method, "done", "by " + update.account.person.id});
    update.state.store.registry().remove(update.ledger, ended.sign_in.id);
}

/// Before a new session opens. Where several may be open, only the same person's revoked one has to go.
void end_replaced_session(AccountUpdate& update, const std::string& method) {
    const std::string& id = update.account.person.id;
    if (update.state.policy.open_sessions <= 1 && !update.sessions.all().empty()) {
        end_by_take_over(update, update.sessions.all().front().user_id(), method);
    } else if (const Session* ended = update.sessions.find(id)) {
        update.ledger.audit(
            {id, "sign_out", "session", "done",
             ended->signed_out_of(update.account) ? audit_detail::administrator : audit_detail::revoked});
        update.state.store.registry().remove(update.ledger, update.sessions.remove(id).sign_in.id);
    }
}

void lock_colleague(AccountUpdate& update) {
    Session* other = update.sessions.unlocked();
    if (other != nullptr && other->user_id() != update.account.person.id) {
        other->lock();
        update.ledger.audit({other->user_id(), "lock", "session", "done", audit_detail::other_person});
        update.state.store.registry().set_locked(update.ledger, other->sign_in.id, true);
    }
}

/// Makes the session the unlocked one, and completes the terms from it.
Grant enter(AccountUpdate& update, Session session, FirstFactor first, SecondFactor second,
            Grant::Terms terms) {
    if (update.state.policy.lock_other_terminals) {
        ++update.account.arrivals;
    }
    session.revocations = update.account.revocations;
    session.sign_in.revocations = update.account.revocations;
    session.arrivals = update.account.arrivals;
    session.unlock(first, second);
    update.state.store.registry().put(update.ledger, session.sign_in);
    terms.session_id = session.sign_in.id;
    update.sessions.make_current(std::move(session));
    terms.over_limit = over_limit(update.state.policy, update.sessions);
    return GrantIssuer::issue(std::move(terms));
}

Grant resume_session(AccountUpdate& update, FirstFactor first) {
    const std::string& id = update.account.person.id;
    const std::string method = method_name(first, SecondFactor::none);
    lock_colleague(update);
    update.ledger.audit({id, "unlock", method, "granted", {}});
    return enter(update, *update.sessions.find(id), first, SecondFactor::none,
                 {.profile = update.account.profile(), .method = method, .resumed = true});
}

/// A script shows nothing to the owner, so what they must hear of waits for the window.
Recap take_recap(AccountUpdate& update) {
    Recap& stored = update.account.recap;
    Recap recap = update.state.use == Gate::Use::window ? std::exchange(stored, {}) : stored;
    stored.last_sign_in = update.ledger.now();
    stored.last_terminal = update.state.site.terminal();
    return recap;
}

Reply replace_locked_session(AccountUpdate& update, const std::string& user_id) {
    Session newcomer = *update.sessions.current();
    if (newcomer.expired(update.ledger.now())) {
        return Denial{Reason::session_expired};
    }
    const std::string method = method_name(newcomer.first_factor, newcomer.second_factor);
    end_by_take_over(update, user_id, method);

    const TicketClaims claims = ticket_claims(update, newcomer.first_factor, newcomer.second_factor);
    std::vector<std::string>& tickets = newcomer.sign_in.ticket_ids;
    if (tickets.size() >= ticket_ids_kept) {
        tickets.erase(tickets.begin());
    }
    tickets.push_back(claims.id);
    update.state.store.registry().put(update.ledger, newcomer.sign_in);
    update.sessions.make_current(newcomer);
    return GrantIssuer::issue({.profile = update.account.profile(),
                               .recap = newcomer.recap,
                               .method = method,
                               .ticket = issue_ticket(update.state.site.key(), claims),
                               .session_id = newcomer.sign_in.id,
                               .over_limit = over_limit(update.state.policy, update.sessions)});
}

}  // namespace

bool skips_second_factor(const Policy& policy, const Account& account) {
    return !policy.two_factor_enabled && (account.totp_active || account.must_enroll);
}

bool has_place(const TerminalState& state, const std::string& user_id) {
    return !over_limit(state.policy, state.sessions) || state.sessions.find(user_id) != nullptr;
}

Grant admit(AccountUpdate& update, FirstFactor first, SecondFactor second) {
    Account& account = update.account;
    const Session* open = update.state.sessions.find(account.person.id);
    const bool resumed = open != nullptr && open->holds_for(account);
    if (resumed && first == FirstFactor::pin) {
        return resume_session(update, first);
    }

    const Time now = update.ledger.now();
    const TicketClaims claims = ticket_claims(update, first, second);
    Grant::Terms terms{.profile = account.profile(),
                       .recap = take_recap(update),
                       .method = method_name(first, second),
                       .resumed = resumed};
    if (!resumed) {
        end_replaced_session(update, terms.method);
        terms.ticket = issue_ticket(update.state.site.key(), claims);
    }
    lock_colleague(update);
    update.ledger.audit({account.person.id, "sign_in", terms.method, "granted",
                         claims.second_factor_skipped ? audit_detail::skipped : ""});
    if (update.state.use == Gate::Use::script) {
        return GrantIssuer::issue(std::move(terms));
    }

    Session session{.sign_in = resumed ? open->sign_in
                                       : OpenSignIn{.id = claims.id,
                                                    .account = account.person.id,
                                                    .ticket_ids = {claims.id},
                                                    .since = now},
                    .recap = terms.recap,
                    .credential_changes = account.credential_changes};
    session.sign_in.method = terms.method;
    session.sign_in.full_sign_in = first == FirstFactor::pin ? account.quick_return.since.value() : now;
    if (second == SecondFactor::backup_code) {
        session.backup_code_used = now;
    }
    if (second != SecondFactor::none) {
        account.quick_return = {now};
    }
    add_tile(update);
    return enter(update, std::move(session), first, second, std::move(terms));
}

Grant readmit(AccountUpdate& update) {
    return resume_session(update, FirstFactor::password);
}

Grant readmit_during_outage(SessionList& sessions, const std::string& user_id) {
    sessions.make_current(*sessions.find(user_id));
    Session& session = *sessions.current();
    session.unlock(FirstFactor::password, SecondFactor::none);
    return GrantIssuer::issue({.profile = session.profile,
                               .method = "password",
                               .resumed = true,
                               .session_id = session.sign_in.id});
}

Reply take_over_session(TerminalState& state, const std::string& user_id) {
    std::optional<SessionList> sessions;
    Reply reply = state.store.write([&](Ledger& ledger) -> Reply {
        Session& newcomer = *state.sessions.current();
        std::optional<Account> account = records::account(ledger, newcomer.user_id());
        if (!newcomer.holds_for(account)) {
            newcomer.revoked = true;
            return Denial{Reason::account_changed};
        }
        AccountUpdate update{state, ledger, std::move(*account)};
        Reply result = replace_locked_session(update, user_id);
        sessions = std::move(update.sessions);
        return result;
    });
    if (sessions) {
        state.sessions = std::move(*sessions);
    }
    return reply;
}

}  // namespace signin
}  // namespace aza
