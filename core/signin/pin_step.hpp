// Guarantee: a PIN passes only within the hours after a sign-in with both factors, and each attempt is
// committed to the account, for all terminals, before it is checked.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Reply take_pin(TerminalState& state, std::string_view user_id, const Secret& typed, Gate::Source source);
Reply take_new_pin(TerminalState& state, const step::NewPin& step, const Secret& typed);

}  // namespace aza::signin
