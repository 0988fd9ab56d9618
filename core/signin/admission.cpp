#include "core/signin/admission.hpp"

#include "core/accounts/records.hpp"
#include "core/ticket/ticket.hpp"

namespace aza {

class GrantIssuer {
public:
    static Grant issue(Grant::Terms terms) { return Grant(std::move(terms)); }
};

namespace signin {
namespace {

constexpr std::size_t recent_users_kept = 6;

std::vector<std::string> ticket_methods(FirstFactor first, SecondFactor second) {
    if (first == FirstFactor::pin) {
        return {"pin"};
    }
    if (second == SecondFactor::none) {
        return {"pwd"};
    }
    return {"pwd", "otp", "mfa"};
}

void add_tile(Revision& revision) {
    const std::string& name = revision.desk.site.terminal();
    const std::string& id = revision.account.person.id;
    TerminalRecord terminal = records::terminal(revision.ledger, name);
    auto& users = terminal.recent_users;
    if (users.empty() || users.front() != id) {
        std::erase(users, id);
        users.insert(users.begin(), id);
        users.resize(std::min(users.size(), recent_users_kept));
        records::save(revision.ledger, name, terminal);
    }
}

void take_seat(Revision& revision, Session session) {
    if (revision.desk.policy.lock_other_terminals) {
        ++revision.account.arrivals;
    }
    session.profile = revision.account.profile();
    session.revocations = revision.account.revocations;
    session.arrivals = revision.account.arrivals;
    session.locked = false;
    revision.session = std::move(session);
}

Grant resume_session(Revision& revision, FirstFactor first) {
    const std::string method = method_name(first, SecondFactor::none);
    take_seat(revision, revision.desk.session.value());
    revision.ledger.audit({revision.account.person.id, "unlock", method, "granted", {}});
    return GrantIssuer::issue({.profile = revision.account.profile(), .method = method, .resumed = true});
}

void open_session(Revision& revision, FirstFactor first, SecondFactor second) {
    Account& account = revision.account;
    const Time now = revision.ledger.now();
    Session session{.full_sign_in = first == FirstFactor::pin ? account.quick_return.since.value() : now,

                    .credential_changes = account.credential_changes};
    if (second == SecondFactor::backup_code) {
        session.backup_code_used = now;
    }
    if (second != SecondFactor::none) {
        account.quick_return = {now};
    }
    take_seat(revision, std::move(session));
    add_tile(revision);
}

}  // namespace

bool skips_second_factor(const Policy& policy, const Account& account) {
    return !policy.two_factor_enabled && (account.totp_active || account.must_enroll);
}

Grant admit(Revision& revision, FirstFactor first, SecondFactor second) {
    const Desk& desk = revision.desk;
    Account& account = revision.account;
    const bool resumed = desk.session && desk.session->holds_for(account);
    if (resumed && first == FirstFactor::pin) {
        return resume_session(revision, first);
    }

    const Time now = revision.ledger.now();
    const bool skipped = skips_second_factor(desk.policy, account);
    Grant::Terms terms{.profile = account.profile(),
                       .recap = std::exchange(account.recap, {now, desk.site.terminal()}),
                       .method = method_name(first, second),
                       .resumed = resumed};
    if (desk.session && !resumed) {
        revision.ledger.audit(
            {desk.session->id(), "take_over", terms.method, "done", "by " + account.person.id});
    }
    revision.ledger.audit(
        {account.person.id, "sign_in", terms.method, "granted", skipped ? skipped_detail : ""});
    if (desk.use == Gate::Use::window) {
        open_session(revision, first, second);
    }
    if (!resumed) {
        terms.ticket = issue_ticket(desk.site.key(),
                                    {desk.policy.issuer, desk.policy.ticket_audience, account.person,
                                     desk.site.terminal(), now, ticket_methods(first, second), skipped});
    }
    return GrantIssuer::issue(std::move(terms));
}

Grant readmit(Revision& revision) {
    return resume_session(revision, FirstFactor::password);
}

Grant readmit_during_outage(Session& session) {
    session.locked = false;
    return GrantIssuer::issue({.profile = session.profile, .method = "password", .resumed = true});
}

}  // namespace signin
}  // namespace aza
