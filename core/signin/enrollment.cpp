#include "core/signin/enrollment.hpp"

#include "core/otp/backup_codes.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/own_authenticators.hpp"

namespace aza::signin {

// Whoever types here can read the secret, so there is nothing to guess and no attempt is charged.
Reply take_enrollment_code(TerminalState& state, const step::EnrollmentCode& step, const Secret& code) {
    return update_account(
        state, step.authentication, [&](AccountUpdate& update, Authentication& authentication) -> Reply {
            const Time now = update.ledger.now();
            const auto refuse = [&](Denial denial, const char* outcome) {
                update.ledger.audit({update.account.person.id, "enroll", "totp", outcome, {}});
                return denial;
            };
            if (!clock_is_plausible(now)) {
                return refuse({Reason::terminal_clock_wrong}, "terminal_clock_wrong");
            }
            if (std::vector<Time> steps = otp::matching_steps(step.authenticator, code, now);
                !steps.empty()) {
                return after_new_authenticator(
                    update, authentication, NewPhone{{step.authenticator.secret.clone()}, std::move(steps)});
            }
            if (const auto offset = otp::clock_offset(step.authenticator, code, now)) {
                return refuse({.reason = Reason::phone_clock_wrong, .clock_offset = *offset},
                              "phone_clock_wrong");
            }
            return refuse({Reason::wrong_code}, "wrong_code");
        });
}

Reply take_saved_codes(TerminalState& state, const step::SavedCodes& step, const QuickReturnOffer& offer) {
    return update_account(
        state, step.authentication, [&](AccountUpdate& update, Authentication& authentication) -> Reply {
            if (step.enrolled &&
                !add_authenticator(update, *step.enrolled, !authentication.claim.wants(Change::add_token))) {
                return lose_step(update, authentication);
            }
            std::vector<Secret>& hashes = update.vault().backup_hashes;
            hashes.clear();
            for (const Secret& hash : step.backup_hashes) {
                hashes.push_back(hash.clone());
            }
            update.account.backup_codes_left = otp::unspent_backup_codes(hashes);
            ++update.account.credential_changes;
            update.reseal = update.proof;
            return after_saved_codes(update, authentication, offer);
        });
}

}  // namespace aza::signin
