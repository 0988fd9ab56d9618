// The codes of hardware tokens. A refused one that lies beyond the window gets the answer of any wrong code,
// since more would tell a guesser that it is going to be valid.
#pragma once

#include "core/signin/account_update.hpp"

namespace aza::signin {

/// In the windows of the account's own tokens.
otp::Verdict spend_token_code(AccountUpdate& update, const Secret& code);
/// For a code that nothing else took. True when it is the second of two that set one of those tokens right.
bool resynchronise_token(AccountUpdate& update, const Secret& code);

/// Shows that the person has this free token in hand.
Reply take_token_claim(TerminalState& state, const Authentication& authentication, const Secret& serial,
                       const Secret& code);

}  // namespace aza::signin
