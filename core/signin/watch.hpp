// Guarantee: a revocation is reported for each session, whatever else in the store is damaged.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Standing watch_sessions(TerminalState& state);

}  // namespace aza::signin
