#include "core/signin/code_step.hpp"

#include "core/accounts/records.hpp"
#include "core/otp/backup_codes.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/flow.hpp"

namespace aza::signin {
namespace {

/// Nothing when the attempt was charged, and may be checked.
std::optional<Denial> charge_code(Ledger& ledger, const Authentication& tried) {
    const Time now = ledger.now();
    std::optional<Account> account = records::account(ledger, tried.claim.person.id);
    if (!tried.claim.holds_for(account, now)) {
        return Denial{Reason::account_changed};
    }
    if (account->locked()) {
        return Denial{Reason::account_locked};
    }
    if (tried.second_factor == SecondFactor::totp && !clock_is_plausible(now)) {
        return Denial{Reason::terminal_clock_wrong};
    }
    const bool charged = account->code_attempts.charge(now);
    account->wrong_codes_in_a_row += charged ? 1 : 0;
    records::save(ledger, *account);
    return charged ? std::nullopt : std::optional(Denial{Reason::limited, account->code_attempts.wait(now)});
}

const char* code_outcome(Reason reason) {
    switch (reason) {
        case Reason::account_changed: return "account_changed";
        case Reason::account_locked: return "account_locked";
        case Reason::terminal_clock_wrong: return "terminal_clock_wrong";
        case Reason::limited: return "limited";
        case Reason::code_already_used: return "code_already_used";
        default: return "wrong_code";
    }
}

Denial refuse_code(AccountUpdate& update, const Authentication& tried, Denial denial) {
    update.account.recap.failed_attempts += denial.reason == Reason::terminal_clock_wrong ? 0 : 1;
    update.ledger.audit(tried.event(code_outcome(denial.reason)));
    return denial;
}

std::optional<Reason> spend_totp(AccountUpdate& update, const Secret& code) {
    Vault& vault = update.vault();
    const std::vector<Time>& used = update.account.used_steps;
    for (otp::Authenticator& authenticator : vault.authenticators) {
        const std::vector<Time> steps = otp::matching_steps(authenticator, code, update.ledger.now());
        if (steps.empty()) {
            continue;
        }
        if (std::find_first_of(steps.begin(), steps.end(), used.begin(), used.end()) != steps.end()) {
            return Reason::code_already_used;
        }
        update.account.mark_steps_used(steps);
        if (std::exchange(vault.readings_open, false)) {
            std::swap(authenticator, vault.authenticators.front());
            vault.authenticators.resize(1);
        }
        return std::nullopt;
    }
    return Reason::wrong_code;
}

std::optional<Reason> spend_backup(AccountUpdate& update, const Secret& code) {
    if (!otp::spend_backup_code(update.vault().backup_hashes, code)) {
        return Reason::wrong_code;
    }
    update.account.backup_codes_left = otp::unspent_backup_codes(update.vault().backup_hashes);
    return std::nullopt;
}

Reply check_code(AccountUpdate& update, Authentication& tried, const Secret& code) {
    Account& account = update.account;
    const std::optional<Reason> failure =
        tried.second_factor == SecondFactor::totp ? spend_totp(update, code) : spend_backup(update, code);
    if (failure && account.locked()) {
        return refuse_code(update, tried, {Reason::account_locked});
    }
    if (failure) {
        return refuse_code(update, tried, {*failure, account.code_attempts.wait(update.ledger.now())});
    }
    account.code_attempts = {};
    account.wrong_codes_in_a_row = 0;
    update.reseal = update.proof;
    return after_factors(update, tried);
}

}  // namespace

Reply take_code(TerminalState& state, const step::Code& step, const Secret& code) {
    // Until the code passes, this copy only names the kind that was tried.
    Authentication attempt = step.authentication;
    attempt.second_factor = otp::looks_like_totp(code) ? SecondFactor::totp : SecondFactor::backup_code;
    const std::optional<Denial> refusal =
        state.store.charge([&](Ledger& ledger) { return charge_code(ledger, attempt); });
    return update_account(state, std::move(attempt), [&](AccountUpdate& update, Authentication& tried) {
        return refusal ? refuse_code(update, tried, *refusal) : check_code(update, tried, code);
    });
}

}  // namespace aza::signin
