#include "core/signin/token_codes.hpp"

#include "core/accounts/records.hpp"
#include "core/signin/code_limit.hpp"
#include "core/signin/flow.hpp"

namespace aza::signin {
namespace {

using otp::Verdict;

/// Saves the token whatever the result, so that the time taken does not show a first code.
bool resynchronise(AccountUpdate& update, Token& token, const Secret& code) {
    const std::string& id = update.account.person.id;
    const bool set_right =
        token.clock.resynchronise(token.open(update.state.site.key()), code, update.ledger.now(), id);
    if (set_right) {
        update.ledger.audit({id, "token_resynchronise", "totp", "done", token.serial});
    }
    records::save(update.ledger, update.state.site.key(), token);
    return set_right;
}

/// Stops at the first token for which `passes`, and notes its use.
bool any_held_token(AccountUpdate& update, const std::function<bool(Token&)>& passes) {
    for (HeldToken& held : update.account.tokens) {
        // A damaged token must not keep the others from working.
        std::optional<Token> token =
            records::token_unless_damaged(update.ledger, update.state.site.key(), held.serial);
        if (token && token->holder == update.account.person.id && passes(*token)) {
            held.last_used = token->last_used = update.ledger.now();
            records::save(update.ledger, update.state.site.key(), *token);
            return true;
        }
    }
    return false;
}

/// Nothing when the code has passed.
std::optional<Denial> check_claim(AccountUpdate& update, std::optional<Token>& token, const Secret& code) {
    const Time now = update.ledger.now();
    if (!token || !token->holder.empty()) {
        return failed_code(update, token ? Reason::token_taken : Reason::token_unknown);
    }
    if (!token->claim_attempts.charge(now)) {
        return Denial{Reason::limited, token->claim_attempts.wait(now)};
    }
    const Verdict verdict = token->clock.spend(token->open(update.state.site.key()), code, now);
    const bool passed =
        verdict == Verdict::passed || (verdict == Verdict::wrong && resynchronise(update, *token, code));
    if (passed) {
        token->claim_attempts = {};
        token->last_used = now;
    }
    records::save(update.ledger, update.state.site.key(), *token);
    if (passed) {
        return std::nullopt;
    }
    return failed_code(update, verdict == Verdict::wrong ? Reason::wrong_code : Reason::code_already_used);
}

}  // namespace

Verdict spend_token_code(AccountUpdate& update, const Secret& code) {
    Verdict best = Verdict::wrong;
    any_held_token(update, [&](Token& token) {
        best =
            std::max(best, token.clock.spend(token.open(update.state.site.key()), code, update.ledger.now()));
        return best == Verdict::passed;
    });
    return best;
}

bool resynchronise_token(AccountUpdate& update, const Secret& code) {
    return any_held_token(update, [&](Token& token) { return resynchronise(update, token, code); });
}

Reply take_token_claim(TerminalState& state, const Authentication& authentication, const Secret& serial,
                       const Secret& code) {
    const std::optional<Denial> refusal = state.store.charge(
        [&](Ledger& ledger) { return charge_code(ledger, authentication.claim, SecondFactor::totp); });
    return update_account(
        state, authentication, [&](AccountUpdate& update, Authentication& claimant) -> Reply {
            std::optional<Token> token =
                records::token_unless_damaged(update.ledger, update.state.site.key(), serial.view());
            if (const std::optional<Denial> denial = refusal ? refusal : check_claim(update, token, code)) {
                // What was typed may be a password, so only a known serial is written down.
                return refuse_code(
                    update, {update.account.person.id, "token_claim", "totp", {}, token ? token->serial : ""},
                    *denial);
            }
            clear_code_limit(update.account);
            return after_new_authenticator(update, claimant,
                                           NewToken{token.value().serial, token.value().sealed_seed});
        });
}

}  // namespace aza::signin
