// The administration's part of the state machine. Core decides what is allowed; this only leads the way.
#pragma once

#include "app/kiosk/model/machine.hpp"

namespace aza::kiosk::admin {

// navigation.cpp
bool belongs(const Model& model, const Action& action);
void open(Machine& machine);
/// For the screen that the person works on.
void leave(Machine& machine);
/// The gate has closed it.
void leave_closed(Machine& machine);
void go_back(Machine& machine);
void go_to(Machine& machine, Screen screen);
void take_action(Machine& machine, Action action);
void take_answer(Machine& machine, Answer answer);
void take_refusal(Machine& machine, Refusal::Cause cause);

// loading.cpp
/// What the screen still lacks.
std::optional<Query> next_query(const state::Administration& administration);
void load(Machine& machine);
void take_loaded(Machine& machine, Loaded loaded);
/// Tries a failed load again, and keeps the sign-ins current.
void refresh(Machine& machine);
void open_only_match(Machine& machine);

// notices.cpp
Notice notice_for(Refusal::Cause cause);
Notice notice_for(const Done& done);
std::optional<Notice> hint_for(const state::Administration& administration);

inline state::Administration& state_of(Machine& machine) {
    return std::get<state::Administration>(machine.model.state);
}

/// The screen that a person's row leads to.
inline Screen screen_for(const People& list, const Person& person) {
    return list.for_log ? Screen{Log{person}} : Screen{Account{person}};
}

}  // namespace aza::kiosk::admin
