// Guarantee: a new secret and new backup codes replace the old ones only once the person has saved the codes.
#include "core/otp/backup_codes.hpp"
#include "core/otp/base32.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

// Whoever types here can read the secret, so there is nothing to guess and no attempt is charged.
Reply check_enrollment_code(Ledger& ledger, Step& step, const Secret& code) {
    const auto refuse = [&](Denial denial, const char* outcome) {
        ledger.audit({step.person.id, "enroll", "totp", outcome, {}});
        return denial;
    };
    if (!clock_is_plausible(ledger.now())) {
        return refuse({Reason::terminal_clock_wrong}, "terminal_clock_wrong");
    }
    const otp::Authenticator& authenticator = step.new_authenticator.value();
    step.confirming_steps = otp::matching_steps(authenticator, code, ledger.now());
    if (!step.confirming_steps.empty()) {
        return offer_backup_codes(step);
    }
    if (const auto offset = otp::clock_offset(authenticator, code, ledger.now())) {
        return refuse({.reason = Reason::phone_clock_wrong, .clock_offset = *offset}, "phone_clock_wrong");
    }
    return refuse({Reason::wrong_code}, "wrong_code");
}

void activate_authenticator(Revision& revision, const Step& step) {
    revision.vault().authenticators.clear();
    revision.vault().authenticators.push_back({step.new_authenticator.value().secret.clone()});
    revision.vault().readings_open = false;
    Account& account = revision.account;
    account.totp_active = true;
    account.must_enroll = account.renewal_advised = false;
    mark_steps_used(account, step.confirming_steps);
}

}  // namespace

Reply offer_enrollment(const Policy& policy, Step& step) {
    const otp::Authenticator& authenticator = step.new_authenticator.emplace(otp::new_authenticator());
    return NeedEnrollment{otp::to_base32(authenticator.secret),
                          otp::enrollment_uri(authenticator, policy.issuer, step.person.id)};
}

Reply offer_backup_codes(Step& step) {
    ShowBackupCodes shown{otp::new_backup_codes()};
    step.new_backup_hashes = otp::backup_code_hashes(shown.codes);
    return shown;
}

Reply take_enrollment_code(Desk& desk, const Secret& code) {
    Step& step = desk.step.value();
    return revise(desk, step,
                  [&](Revision& revision) { return check_enrollment_code(revision.ledger, step, code); });
}

Reply take_saved_codes(Desk& desk) {
    Step& step = desk.step.value();
    return revise(desk, step, [&](Revision& revision) {
        if (step.new_authenticator) {
            activate_authenticator(revision, step);
        }
        revision.vault().backup_hashes.clear();
        for (const Secret& hash : step.new_backup_hashes) {
            revision.vault().backup_hashes.push_back(hash.clone());
        }
        revision.account.backup_codes_left = otp::unspent_backup_codes(revision.vault().backup_hashes);
        ++revision.account.credential_changes;
        revision.reseal = &step.proof.value();
        if (step.goal == Step::Goal::change) {
            return finish_change(revision, step);
        }
        revision.ledger.audit({step.person.id, "enroll", "totp", "done", {}});
        step.second_factor = SecondFactor::totp;
        return after_factors(revision, step);
    });
}

}  // namespace aza::signin
