#include "core/signin/newcomers.hpp"

#include "core/accounts/directory.hpp"
#include "core/accounts/invitation_code.hpp"
#include "core/accounts/password_rules.hpp"
#include "core/accounts/records.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/flow.hpp"

namespace aza::signin {
namespace {

std::optional<Denial> charge_invitation(const std::string& here, Ledger& ledger) {
    // Under a clock that reads 1970, no invitation would ever have expired.
    if (!clock_is_plausible(ledger.now())) {
        return Denial{Reason::terminal_clock_wrong};
    }
    TerminalRecord terminal = records::terminal(ledger, here);
    const bool charged = terminal.invitation_attempts.charge(ledger.now());
    records::save(ledger, here, terminal);
    if (charged) {
        return std::nullopt;
    }
    return Denial{Reason::limited, terminal.invitation_attempts.wait(ledger.now())};
}

std::optional<Denial> check_invitation(const std::string& here, Ledger& ledger, Claim& claim) {
    TerminalRecord terminal = records::terminal(ledger, here);
    const std::optional<Account> account =
        records::follow(ledger, records::by_invitation, std::get<goal::RedeemInvitation>(claim.goal).hash);
    if (account) {
        claim.bind(*account);
    }
    if (!claim.holds_for(account, ledger.now())) {
        ledger.audit(claim.event("wrong_invitation"));
        return Denial{Reason::wrong_invitation, terminal.invitation_attempts.wait(ledger.now())};
    }
    // Only this attempt is given back: one's own invitation must not buy guesses at other people's.
    if (!terminal.invitation_attempts.times.empty()) {
        terminal.invitation_attempts.times.pop_back();
    }
    records::save(ledger, here, terminal);
    ledger.audit(claim.event("password_needed"));
    return std::nullopt;
}

std::shared_ptr<const PasswordProof> chosen_password(const TerminalState& state, const Secret& password) {
    return std::make_shared<PasswordProof>(
        PasswordProof::chosen(state.site.key(), password, state.policy.cost));
}

}  // namespace

Reply create_first_account(TerminalState& state, const Person& person, const Secret& password) {
    if (!state.store.read([&](Ledger& ledger) { return state.store.never_held_account(ledger); })) {
        return Denial{Reason::not_allowed};
    }
    Person checked;
    Reason at_fault = Reason::invalid_user_id;
    try {
        checked_user_id(person.id);
        at_fault = Reason::invalid_name;
        checked = checked_person(person);
    } catch (const BadInput&) {
        return Denial{at_fault};
    }
    if (const auto objection = password_objection(password, checked, state.policy.issuer)) {
        return Denial{*objection};
    }
    const auto proof = chosen_password(state, password);
    const bool created = state.store.write([&](Ledger& ledger) {
        if (!state.store.never_held_account(ledger)) {
            return false;
        }
        records::create(ledger, state.site.key(),
                        {.person = checked,
                         .created = ledger.now(),
                         .vault = proof->seal(checked.id, {}),
                         .role = Role::admin});
        ledger.audit({checked.id, "first_account", "password", "done", {}});
        return true;
    });
    if (!created) {
        return Denial{Reason::not_allowed};
    }
    state.store.remember_held_account();
    return update_account(state, {{goal::SignIn{}, checked}, proof}, after_password);
}

Reply take_invitation(TerminalState& state, const Secret& code) {
    const std::string& here = state.site.terminal();
    Claim claim{goal::RedeemInvitation{invitation_hash(state.site.key(), code)}};
    const std::optional<Denial> refusal =
        state.store.charge([&](Ledger& ledger) { return charge_invitation(here, ledger); });
    const std::optional<Denial> denial = state.store.write([&](Ledger& ledger) {
        if (refusal) {
            ledger.audit(
                claim.event(refusal->reason == Reason::limited ? "limited" : "terminal_clock_wrong"));
        }
        return refusal ? refusal : check_invitation(here, ledger, claim);
    });
    if (denial) {
        return *denial;
    }
    state.step = step::FirstPassword{claim};
    return NeedNewPassword{claim.person};
}

Reply take_first_password(TerminalState& state, const step::FirstPassword& step, const Secret& password) {
    if (const auto objection = password_objection(password, step.claim.person, state.policy.issuer)) {
        return Denial{*objection};
    }
    return update_account(state, {step.claim, chosen_password(state, password)}, after_password);
}

}  // namespace aza::signin
