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
    /// Asks for the password.
    void begin_change(Change change, AuthenticatorInfo unwanted = {});
    /// The profile, or its list of authenticators where the change under way began there.
    [[nodiscard]] State origin_of_change() const;
    void lock(Gate::LockCause why);
    void sign_out(Gate::Departure departure);
    /// Ends that person's session for a reason that they did not choose. Anyone else goes on undisturbed.
    void lose_session(const std::string& user_id, Gate::Departure departure, Notice notice);
    /// Forgets the session, and ends its application.
    void drop_session(const std::string& user_id);
    /// Puts that person's session in front, or nobody's, and the one that was there behind.
    void bring_to_front(std::string_view user_id);
};

// application.cpp
void take_grant(Machine& machine, Grant grant);
void start_application(Machine& machine, Grant grant);
/// Asks the application to close, and signs out once it has.
void begin_sign_out(Machine& machine, Gate::Departure departure);
void take_windows(Machine& machine, event::AppWindows report);
void take_app_end(Machine& machine, const event::AppEnded& end);
void follow_closing(Machine& machine, state::App::Closing& closing);

// preferences.cpp
void take_preferences(Machine& machine, const aza::Preferences& changed);
/// Someone has come in. They keep what they chose on the way, unless they have a choice stored.
void adopt_visitor_preferences(Machine& machine);
void forget_visitor_preferences(Machine& machine);

void take_badge_tap(Machine& machine, event::BadgeTap tap);
void take_badge_holder(Machine& machine, event::BadgeHolder answer);
/// Asks the person whom a tile or badge has named for their PIN or password.
void take_identity(Machine& machine, Identified identified);
void take_answer(Machine& machine, event::Answer answer);
void take_status(Machine& machine, event::Status status);
void take_tick(Machine& machine, const event::Tick& tick);

}  // namespace aza::kiosk
