// The only place where a Grant is made.
#pragma once

#include "core/signin/account_update.hpp"

namespace aza::signin {

/// False for a newcomer while the terminal already holds one session more than it has places.
bool has_place(const TerminalState& state, const std::string& user_id);

/// Records a sign-in whose factors have passed. For the owner of a session here it resumes that session.
Grant admit(AccountUpdate& update, FirstFactor first, SecondFactor second);
/// Records that a session's owner gave the password.
Grant readmit(AccountUpdate& update);
/// All sessions must be locked.
Grant readmit_during_outage(SessionList& sessions, const std::string& user_id);
/// Ends a locked session in favour of the unlocked one, whose owner gets a fresh ticket.
Reply take_over_session(TerminalState& state, const std::string& user_id);

/// The account has a second factor, or owes one, and this terminal does not ask for it.
bool skips_second_factor(const Policy& policy, const Account& account);

}  // namespace aza::signin
