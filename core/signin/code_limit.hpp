// The one budget of an account for codes of every kind.
#pragma once

#include "core/signin/account_update.hpp"

namespace aza::signin {

/// Nothing when the attempt was charged, and may be checked.
std::optional<Denial> charge_code(Ledger& ledger, const Claim& claim, SecondFactor kind);
/// The answer to a charged attempt that failed for this reason.
Denial failed_code(const AccountUpdate& update, Reason reason);
/// Counts the refusal for the owner's next sign-in, and writes the event with the outcome filled in.
Denial refuse_code(AccountUpdate& update, AuditEvent event, Denial denial);
void clear_code_limit(Account& account);

}  // namespace aza::signin
