// Guarantee: an attempt is committed before the password is checked, and a name that cannot sign in costs the
// same transactions, hashing and limit as a wrong password.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Reply take_password(TerminalState& state, const Secret& name, const Secret& password, Gate::Source source);
/// For an unlock or a change. The claim names a person who has a session here.
Reply take_owners_password(TerminalState& state, Claim claim, const Secret& password, Gate::Source source);

}  // namespace aza::signin
