// What a signed-in person changes in the profile.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Reply take_changed_password(TerminalState& state, const step::NewPassword& step, const Secret& password);
Reply edit_person(TerminalState& state, Session& session, Person person);
Reply store_preferences(TerminalState& state, Session& session, const Preferences& preferences);

}  // namespace aza::signin
