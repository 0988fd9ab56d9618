// One transition in the making: the moves that the handlers in this folder share. Private to the model.
#pragma once

#include "app/kiosk/model/model.hpp"

namespace aza::kiosk {

struct Machine {
    Model& model;
    Instant now;
    Outcome outcome;

    void enter(State state);
    void notify(Notice notice);
    void cause(Effect effect);
    /// Puts a question to the worker, and waits for its answer.
    void ask(Request request);
    /// Tells the worker, and stops waiting for any earlier answer.
    void tell(Request request);

    /// The screen at which the terminal waits when no step is under way.
    [[nodiscard]] State resting_state() const;
    /// Leaves the step under way, for the screen that it began on.
    void step_back();
    void lock(Gate::LockCause why);
    void sign_out(Gate::Departure departure);
    /// Ends the session for a reason that its owner did not choose. Someone who is taking over goes on
    /// undisturbed.
    void lose_session(Gate::Departure departure, Notice notice);

private:
    void drop_session();
};

void take_answer(Machine& machine, event::Answer answer);
void take_status(Machine& machine, event::Status status);
void take_tick(Machine& machine, const event::Tick& tick);

}  // namespace aza::kiosk
