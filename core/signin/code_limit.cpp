#include "core/signin/code_limit.hpp"

#include "core/accounts/records.hpp"
#include "core/signin/clock_check.hpp"

namespace aza::signin {
namespace {

const char* code_outcome(Reason reason) {
    switch (reason) {
        case Reason::account_changed: return "account_changed";
        case Reason::account_locked: return "account_locked";
        case Reason::terminal_clock_wrong: return "terminal_clock_wrong";
        case Reason::limited: return "limited";
        case Reason::code_already_used: return "code_already_used";
        case Reason::token_unknown: return "token_unknown";
        case Reason::token_taken: return "token_taken";
        default: return "wrong_code";
    }
}

}  // namespace

std::optional<Denial> charge_code(Ledger& ledger, const Claim& claim, SecondFactor kind) {
    const Time now = ledger.now();
    std::optional<Account> account = records::account(ledger, claim.person.id);
    if (!claim.holds_for(account, now)) {
        return Denial{Reason::account_changed};
    }
    if (account->locked()) {
        return Denial{Reason::account_locked};
    }
    if (kind == SecondFactor::totp && !clock_is_plausible(now)) {
        return Denial{Reason::terminal_clock_wrong};
    }
    const bool charged = account->code_attempts.charge(now);
    account->wrong_codes_in_a_row += charged ? 1 : 0;
    records::save(ledger, *account);
    return charged ? std::nullopt : std::optional(Denial{Reason::limited, account->code_attempts.wait(now)});
}

Denial failed_code(const AccountUpdate& update, Reason reason) {
    return update.account.locked() ? Denial{Reason::account_locked}
                                   : Denial{reason, update.account.code_attempts.wait(update.ledger.now())};
}

Denial refuse_code(AccountUpdate& update, AuditEvent event, Denial denial) {
    update.account.recap.failed_attempts += denial.reason == Reason::terminal_clock_wrong ? 0 : 1;
    event.outcome = code_outcome(denial.reason);
    update.ledger.audit(std::move(event));
    return denial;
}

void clear_code_limit(Account& account) {
    account.code_attempts = {};
    account.wrong_codes_in_a_row = 0;
}

}  // namespace aza::signin
