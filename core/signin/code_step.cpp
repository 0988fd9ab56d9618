#include "core/signin/code_step.hpp"

#include "core/crypto/unicode.hpp"
#include "core/otp/backup_codes.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/code_limit.hpp"
#include "core/signin/flow.hpp"
#include "core/signin/token_codes.hpp"

namespace aza::signin {
namespace {

otp::Verdict spend_phone_code(AccountUpdate& update, const Secret& code) {
    Vault& vault = update.vault();
    const Time now = update.ledger.now();
    otp::Verdict best = otp::Verdict::wrong;
    for (std::size_t index = 0; index < vault.authenticators.size() && best != otp::Verdict::passed;
         ++index) {
        // The readings of an imported secret all stand for its one phone.
        EnrolledPhone& phone = update.account.edit_phones().at(vault.readings_open ? 0 : index);
        best = std::max(best, otp::spend_steps(phone.used_steps,
                                               otp::matching_steps(vault.authenticators[index], code, now)));
        if (best == otp::Verdict::passed) {
            phone.last_used = now;
            if (std::exchange(vault.readings_open, false)) {
                std::swap(vault.authenticators[index], vault.authenticators.front());
                vault.authenticators.resize(1);
            }
        }
    }
    return best;
}

std::optional<Reason> spend_totp(AccountUpdate& update, const Secret& code) {
    otp::Verdict verdict = spend_phone_code(update, code);
    if (verdict != otp::Verdict::passed) {
        verdict = std::max(verdict, spend_token_code(update, code));
    }
    if (verdict == otp::Verdict::already_used) {
        return Reason::code_already_used;
    }
    if (verdict == otp::Verdict::wrong && !resynchronise_token(update, code)) {
        return Reason::wrong_code;
    }
    return std::nullopt;
}

std::optional<Reason> spend_backup(AccountUpdate& update, const Secret& code) {
    if (!otp::spend_backup_code(update.vault().backup_hashes, code)) {
        return Reason::wrong_code;
    }
    update.account.backup_codes_left = otp::unspent_backup_codes(update.vault().backup_hashes);
    return std::nullopt;
}

/// Eight digits are the shape of some tokens' codes, and of one backup code in 43.
bool fits_long_token(const Account& account, const Secret& code) {
    const Secret digits = crypto::compact_code(code.view());
    return digits.view().find_first_not_of("0123456789") == std::string_view::npos &&
           std::any_of(account.tokens.begin(), account.tokens.end(),
                       [&](const HeldToken& token) { return token.digits == digits.size(); });
}

Reply check_code(AccountUpdate& update, Authentication& tried, const Secret& code) {
    std::optional<Reason> failure =
        tried.second_factor == SecondFactor::totp ? spend_totp(update, code) : spend_backup(update, code);
    if (failure && tried.second_factor == SecondFactor::backup_code &&
        fits_long_token(update.account, code)) {
        tried.second_factor = SecondFactor::totp;
        failure =
            clock_is_plausible(update.ledger.now()) ? spend_totp(update, code) : Reason::terminal_clock_wrong;
    }
    if (failure) {
        return refuse_code(update, tried.event({}), failed_code(update, *failure));
    }
    clear_code_limit(update.account);
    update.reseal = update.proof;
    return after_factors(update, tried);
}

}  // namespace

Reply take_code(TerminalState& state, const step::Code& step, const Secret& code) {
    // Until the code passes, this copy only names the kind that was tried.
    Authentication attempt = step.authentication;
    attempt.second_factor = otp::looks_like_totp(code) ? SecondFactor::totp : SecondFactor::backup_code;
    const std::optional<Denial> refusal = state.store.charge(
        [&](Ledger& ledger) { return charge_code(ledger, attempt.claim, attempt.second_factor); });
    return update_account(state, std::move(attempt), [&](AccountUpdate& update, Authentication& tried) {
        return refusal ? refuse_code(update, tried.event({}), *refusal) : check_code(update, tried, code);
    });
}

}  // namespace aza::signin
