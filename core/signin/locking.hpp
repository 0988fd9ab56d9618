// Guarantee: locking and leaving take effect whatever the store does, and during an outage only a session's
// owner gets back in, by password and under the usual limits.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

/// Locks the unlocked session, if there is one.
void lock_session(TerminalState& state, const char* cause);
void end_session(TerminalState& state, const Session& session, const char* cause);
Reply unlock_session(TerminalState& state, const Session& session, const Secret& password,
                     Gate::Source source);

}  // namespace aza::signin
