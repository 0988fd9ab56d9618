// How a person comes by a password at the terminal: as the first account, or by invitation.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Reply create_first_account(TerminalState& state, const Person& person, const Secret& password);
Reply take_invitation(TerminalState& state, const Secret& code);
Reply take_first_password(TerminalState& state, const step::FirstPassword& step, const Secret& password);

}  // namespace aza::signin
