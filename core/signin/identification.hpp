// Tiles and badges. They name a person and prove nothing.
#pragma once

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

Reply take_badge(TerminalState& state, const step::Badge& step, const Secret& badge, const Secret& as_typed);
std::optional<Identified> find_by_badge(TerminalState& state, const Secret& badge);
std::optional<Identified> find_by_id(TerminalState& state, std::string_view user_id);
Lobby read_lobby(TerminalState& state);

}  // namespace aza::signin
