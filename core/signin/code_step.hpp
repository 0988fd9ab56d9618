// Guarantee: an attempt is committed before the code is checked, and a code is checked and spent in one
// transaction, so it passes once however many terminals try it.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Reply take_code(TerminalState& state, const step::Code& step, const Secret& code);

}  // namespace aza::signin
