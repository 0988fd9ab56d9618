// Guarantee: an attempt is committed before the password is checked, and a name that cannot sign in costs the
// same transactions, hashing and limit as a wrong password.
#include "core/accounts/legacy_secret.hpp"
#include "core/accounts/records.hpp"
#include "core/crypto/bcrypt.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/cost_shortfall.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

/// 24 bits: too few to confirm a guess at a password that was typed as a name.
constexpr std::size_t unknown_name_digits = 6;
constexpr Seconds backup_code_counts_for{300};

struct PasswordCharge {
    std::optional<Denial> refusal;
    /// Nothing when there is no password to compare with.
    std::optional<SealedVault> vault;
    Attempts attempts;
    Time time;
};

std::optional<Reason> owner_refusal(Desk& desk, const Step& step, const std::optional<Account>& account,
                                    Time now) {
    if (!desk.session->holds_for(account)) {
        desk.session->revoked = true;
        return Reason::account_changed;
    }
    desk.session->follow(*account, desk.site.terminal());
    if (step.goal == Step::Goal::unlock && desk.session->expired(now)) {
        return Reason::session_expired;
    }
    if (step.goal == Step::Goal::change && !change_allowed(desk.policy, account->profile(), step.change)) {
        return Reason::not_allowed;
    }
    return std::nullopt;
}

PasswordCharge charge_password(Desk& desk, Ledger& ledger, Step& step, const std::string& name_hash) {
    const std::string& here = desk.site.terminal();
    PasswordCharge charge{.time = ledger.now()};
    const bool owner = step.goal != Step::Goal::sign_in;
    std::optional<Account> account = owner ? records::account(ledger, desk.session->id())
                                           : records::follow(ledger, records::by_name, name_hash);
    if (owner) {
        step.person = desk.session->profile.person;
        if (const auto reason = owner_refusal(desk, step, account, charge.time)) {
            ledger.audit(step.event(*reason == Reason::session_expired ? "session_expired" : "not_allowed"));
            charge.refusal = Denial{*reason};
            return charge;
        }
    }

    const auto charge_to = [&](Attempts& attempts) {
        if (!attempts.charge(charge.time)) {
            charge.refusal = Denial{Reason::limited, attempts.wait(charge.time)};
        }
        charge.attempts = attempts;
    };
    if (account && !account->removed) {
        step.bind(*account);
        charge_to(account->password_attempts[here]);
        account->recap.failed_attempts += charge.refusal ? 1 : 0;
        charge.vault = account->usable() ? account->vault : std::nullopt;
        records::save(ledger, *account);
    } else {
        TerminalRecord terminal = records::terminal(ledger, here);
        expire_unknown_names(terminal, charge.time);
        charge_to(terminal.unknown_names[name_hash.substr(0, unknown_name_digits)]);
        records::save(ledger, here, terminal);
    }
    if (charge.refusal) {
        ledger.audit(step.event("limited"));
    }
    return charge;
}

Census record_wrong_password(const Desk& desk, Ledger& ledger, const Step& step) {
    AuditEvent event = step.event("wrong_password");
    if (step.person.id.empty()) {
        event.detail = "unknown_user";
        records::save(ledger, desk.site.terminal(), records::terminal(ledger, desk.site.terminal()));
    } else if (std::optional<Account> account = records::account(ledger, step.person.id)) {
        event.detail = account->disabled ? "disabled" : account->vault ? "" : "no_password";
        ++account->recap.failed_attempts;
        records::save(ledger, *account);
    }
    ledger.audit(std::move(event));
    return records::census(ledger);
}

/// Every failure costs one Argon2id, and bcrypt as well while any imported account still needs that.
Denial refuse_password(Desk& desk, const Step& step, const PasswordCharge& charge, const Secret& password) {
    const bool ran_bcrypt = charge.vault && charge.vault->lock.legacy();
    if (!charge.vault || ran_bcrypt) {
        VaultKey::fresh(desk.site.key(), password, desk.policy.cost);
    } else if (const auto rest = cost_shortfall(charge.vault->lock.cost, desk.policy.cost)) {
        // The setting has risen since this person last signed in, and a quicker answer would give them away.
        VaultKey::fresh(desk.site.key(), password, *rest);
    }
    const Census census =
        desk.store.write([&](Ledger& ledger) { return record_wrong_password(desk, ledger, step); });
    if (census.legacy_accounts > 0 && !ran_bcrypt && step.goal == Step::Goal::sign_in) {
        for (std::size_t left = password_spellings(password).size(); left > 0; --left) {
            crypto::imitate_bcrypt(census.bcrypt_cost);
        }
    }
    if (desk.session && desk.session->id() == step.person.id) {
        desk.session->password_attempts = charge.attempts;
    }
    return {Reason::wrong_password, charge.attempts.wait(charge.time)};
}

/// Whoever lost the phone may have spent the last code to get here. Any other change needs a code of its own.
bool recent_backup_code_counts(const Revision& revision, Change change) {
    const Session& session = revision.desk.session.value();
    return (change == Change::new_phone || change == Change::new_backup_codes) && session.backup_code_used &&
           within(*session.backup_code_used, backup_code_counts_for, revision.ledger.now()) &&
           session.credential_changes == revision.account.credential_changes;
}

}  // namespace

void expire_unknown_names(TerminalRecord& terminal, Time now) {
    for (auto& entry : terminal.unknown_names) {
        entry.second.expire(now);
    }
    std::erase_if(terminal.unknown_names, [](const auto& entry) { return entry.second.times.empty(); });
}

Reply take_password(Desk& desk, Step step, const Secret* name, const Secret& password) {
    const std::string name_hash = name != nullptr ? records::name_hash(desk.site.key(), name->view()) : "";
    const PasswordCharge charge =
        desk.store.write([&](Ledger& ledger) { return charge_password(desk, ledger, step, name_hash); });
    if (charge.refusal) {
        return *charge.refusal;
    }
    if (charge.vault) {
        step.proof =
            PasswordProof::check(desk.site.key(), step.person.id, *charge.vault, password, desk.policy.cost);
    }
    if (!step.proof) {
        return refuse_password(desk, step, charge, password);
    }
    return revise(desk, step, [&](Revision& revision) {
        revision.account.password_attempts.erase(desk.site.terminal());
        return after_password(revision, step);
    });
}

Reply after_password(Revision& revision, Step& step) {
    if (step.goal == Step::Goal::unlock) {
        return readmit(revision);
    }
    if (revision.desk.policy.two_factor_enabled && revision.account.totp_active) {
        if (step.goal != Step::Goal::change || !recent_backup_code_counts(revision, step.change)) {
            revision.ledger.audit(step.event("code_needed"));
            return NeedCode{revision.account.person};
        }
        step.second_factor = SecondFactor::backup_code;
    }
    return after_factors(revision, step);
}

Reply after_factors(Revision& revision, Step& step) {
    if (step.goal == Step::Goal::change) {
        return start_change(revision, step);
    }
    const Policy& policy = revision.desk.policy;
    const Account& account = revision.account;
    // An active account lacks an authenticator when no reading of its imported secret fits.
    const bool wants_authenticator = policy.two_factor_required || account.must_enroll || account.totp_active;
    if (policy.two_factor_enabled && wants_authenticator && revision.vault().authenticators.empty()) {
        revision.ledger.audit(step.event("enrollment_needed"));
        return offer_enrollment(policy, step);
    }
    if (!step.invitation.empty()) {
        spend_invitation(revision);
    }
    revision.reseal = &step.proof.value();
    return admit(revision, step.first_factor(), step.second_factor);
}

}  // namespace aza::signin
