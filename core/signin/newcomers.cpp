// How a person comes by a password at the terminal: as the first account, or by invitation.
#include "core/accounts/directory.hpp"
#include "core/accounts/invitation_code.hpp"
#include "core/accounts/password_rules.hpp"
#include "core/accounts/records.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

std::optional<Denial> charge_invitation(const Desk& desk, Ledger& ledger) {
    // Under a clock that reads 1970, no invitation would ever have expired.
    if (!clock_is_plausible(ledger.now())) {
        ledger.audit({{}, "sign_in", "invitation", "terminal_clock_wrong", {}});
        return Denial{Reason::terminal_clock_wrong};
    }
    TerminalRecord terminal = records::terminal(ledger, desk.site.terminal());
    const bool charged = terminal.invitation_attempts.charge(ledger.now());
    records::save(ledger, desk.site.terminal(), terminal);
    if (charged) {
        return std::nullopt;
    }
    ledger.audit({{}, "sign_in", "invitation", "limited", {}});
    return Denial{Reason::limited, terminal.invitation_attempts.wait(ledger.now())};
}

std::optional<Denial> check_invitation(const Desk& desk, Ledger& ledger, Step& step) {
    TerminalRecord terminal = records::terminal(ledger, desk.site.terminal());
    const std::optional<Account> account = records::follow(ledger, records::by_invitation, step.invitation);
    if (account) {
        step.bind(*account);
    }
    if (!step.holds_for(account, ledger.now())) {
        ledger.audit(step.event("wrong_invitation"));
        return Denial{Reason::wrong_invitation, terminal.invitation_attempts.wait(ledger.now())};
    }
    // Only this attempt is given back: one's own invitation must not buy guesses at other people's.
    if (!terminal.invitation_attempts.times.empty()) {
        terminal.invitation_attempts.times.pop_back();
    }
    records::save(ledger, desk.site.terminal(), terminal);
    ledger.audit(step.event("password_needed"));
    return std::nullopt;
}

}  // namespace

bool never_held_account(const Desk& desk, Ledger& ledger) {
    return !desk.store.store_held_account() && !records::ever_held_account(ledger);
}

Reply create_first_account(Desk& desk, const Person& person, const Secret& password) {
    if (!desk.store.read([&](Ledger& ledger) { return never_held_account(desk, ledger); })) {
        return Denial{Reason::not_allowed};
    }
    Step step;
    Reason at_fault = Reason::invalid_user_id;
    try {
        checked_user_id(person.id);
        at_fault = Reason::invalid_name;
        step.person = checked_person(person);
    } catch (const BadInput&) {
        return Denial{at_fault};
    }
    if (const auto objection = password_objection(password, step.person, desk.policy.issuer)) {
        return Denial{*objection};
    }
    step.proof = PasswordProof::chosen(desk.site.key(), password, desk.policy.cost);
    const bool created = desk.store.write([&](Ledger& ledger) {
        if (!never_held_account(desk, ledger)) {
            return false;
        }
        records::create(
            ledger, desk.site.key(),
            {.person = step.person, .created = ledger.now(), .vault = step.proof->seal(step.person.id, {})});
        ledger.audit({step.person.id, "first_account", "password", "done", {}});
        return true;
    });
    if (!created) {
        return Denial{Reason::not_allowed};
    }
    desk.store.remember_held_account();
    return revise(desk, step, [&](Revision& revision) { return after_password(revision, step); });
}

Reply take_invitation(Desk& desk, const Secret& code) {
    Step step{.awaits = Step::Awaits::new_password, .invitation = invitation_hash(desk.site.key(), code)};
    std::optional<Denial> denial =
        desk.store.write([&](Ledger& ledger) { return charge_invitation(desk, ledger); });
    if (!denial) {
        denial = desk.store.write([&](Ledger& ledger) { return check_invitation(desk, ledger, step); });
    }
    if (denial) {
        return *denial;
    }
    return NeedNewPassword{desk.step.emplace(std::move(step)).person};
}

Reply take_first_password(Desk& desk, const Secret& password) {
    Step& step = desk.step.value();
    step.proof = PasswordProof::chosen(desk.site.key(), password, desk.policy.cost);
    return revise(desk, step, [&](Revision& revision) { return after_password(revision, step); });
}

void spend_invitation(Revision& revision) {
    Account& account = revision.account;
    records::repoint(revision.ledger, records::by_invitation, account.invitation, {}, account.person.id);
    account.invitation_expires.reset();
    account.password_attempts.clear();
    ++account.credential_changes;
}

}  // namespace aza::signin
