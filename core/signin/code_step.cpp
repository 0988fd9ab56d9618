// Guarantee: an attempt is committed before the code is checked, and a code is checked and spent in one
// transaction, so it passes once however many terminals try it.
#include "core/otp/backup_codes.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

/// Kept in the order of use and not by date, so that a clock that was wrong once harms nothing.
constexpr std::size_t used_steps_kept = 32;

Denial refuse_code(Revision& revision, const Step& step, Denial denial, const char* outcome) {
    ++revision.account.recap.failed_attempts;
    revision.ledger.audit(step.event(outcome));
    return denial;
}

/// NeedCode when the attempt was charged, and may be checked.
Reply charge_code(Revision& revision, const Step& step) {
    Account& account = revision.account;
    const Time now = revision.ledger.now();
    if (account.locked()) {
        return refuse_code(revision, step, {Reason::account_locked}, "account_locked");
    }
    if (step.second_factor == SecondFactor::totp && !clock_is_plausible(now)) {
        revision.ledger.audit(step.event("terminal_clock_wrong"));
        return Denial{Reason::terminal_clock_wrong};
    }
    if (!account.code_attempts.charge(now)) {
        return refuse_code(revision, step, {Reason::limited, account.code_attempts.wait(now)}, "limited");
    }
    ++account.wrong_codes_in_a_row;
    return NeedCode{};
}

std::optional<Reason> spend_totp(Revision& revision, const Secret& code) {
    Vault& vault = revision.vault();
    const std::vector<Time>& used = revision.account.used_steps;
    for (otp::Authenticator& authenticator : vault.authenticators) {
        const std::vector<Time> steps = otp::matching_steps(authenticator, code, revision.ledger.now());
        if (steps.empty()) {
            continue;
        }
        if (std::find_first_of(steps.begin(), steps.end(), used.begin(), used.end()) != steps.end()) {
            return Reason::code_already_used;
        }
        mark_steps_used(revision.account, steps);
        if (std::exchange(vault.readings_open, false)) {
            std::swap(authenticator, vault.authenticators.front());
            vault.authenticators.resize(1);
        }
        return std::nullopt;
    }
    return Reason::wrong_code;
}

std::optional<Reason> spend_backup(Revision& revision, const Secret& code) {
    if (!otp::spend_backup_code(revision.vault().backup_hashes, code)) {
        return Reason::wrong_code;
    }
    revision.account.backup_codes_left = otp::unspent_backup_codes(revision.vault().backup_hashes);
    return std::nullopt;
}

Reply check_code(Revision& revision, Step& step, const Secret& code) {
    Account& account = revision.account;
    const std::optional<Reason> failure =
        step.second_factor == SecondFactor::totp ? spend_totp(revision, code) : spend_backup(revision, code);
    if (failure && account.locked()) {
        return refuse_code(revision, step, {Reason::account_locked}, "account_locked");
    }
    if (failure) {
        return refuse_code(revision, step, {*failure, account.code_attempts.wait(revision.ledger.now())},
                           failure == Reason::wrong_code ? "wrong_code" : "code_already_used");
    }
    account.code_attempts = {};
    account.wrong_codes_in_a_row = 0;
    revision.reseal = &step.proof.value();
    return after_factors(revision, step);
}

}  // namespace

void mark_steps_used(Account& account, const std::vector<Time>& steps) {
    std::vector<Time>& used = account.used_steps;
    used.insert(used.end(), steps.begin(), steps.end());
    if (used.size() > used_steps_kept) {
        used.erase(used.begin(), used.end() - used_steps_kept);
    }
}

Reply take_code(Desk& desk, const Secret& code) {
    Step& step = desk.step.value();
    // Until the code passes, this only names the kind that was tried: the step still awaits a code.
    step.second_factor = otp::looks_like_totp(code) ? SecondFactor::totp : SecondFactor::backup_code;
    Reply charged = revise(desk, step, [&](Revision& revision) { return charge_code(revision, step); });
    if (std::holds_alternative<Denial>(charged)) {
        return charged;
    }
    return revise(desk, step, [&](Revision& revision) { return check_code(revision, step, code); });
}

}  // namespace aza::signin
