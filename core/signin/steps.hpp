// The gate's calls, by the file that holds them, and what those files ask of each other. A call that answers
// a step relies on the gate to have checked that the step awaits it.
#pragma once

#include "core/signin/revision.hpp"

namespace aza::signin {

// password_step.cpp
/// Charges, checks and goes on. Without a `name` it is the session owner's password.
Reply take_password(Desk& desk, Step step, const Secret* name, const Secret& password);
/// What follows a right password: a code, an enrollment, the change, or the grant.
Reply after_password(Revision& revision, Step& step);
/// What follows the last factor that the account has.
Reply after_factors(Revision& revision, Step& step);
/// Also removes the counters whose limit has ended.
void expire_unknown_names(TerminalRecord& terminal, Time now);

// code_step.cpp
Reply take_code(Desk& desk, const Secret& code);
void mark_steps_used(Account& account, const std::vector<Time>& steps);

// enrollment.cpp
Reply offer_enrollment(const Policy& policy, Step& step);
Reply offer_backup_codes(Step& step);
Reply take_enrollment_code(Desk& desk, const Secret& code);
Reply take_saved_codes(Desk& desk);

// newcomers.cpp
bool never_held_account(const Desk& desk, Ledger& ledger);
Reply create_first_account(Desk& desk, const Person& person, const Secret& password);
Reply take_invitation(Desk& desk, const Secret& code);
Reply take_first_password(Desk& desk, const Secret& password);
void spend_invitation(Revision& revision);

// changes.cpp
Reply start_change(Revision& revision, Step& step);
Reply finish_change(Revision& revision, const Step& step);
Reply take_changed_password(Desk& desk, const Secret& password);
Reply edit_person(Desk& desk, Person person);

// quick_return.cpp
bool quick_return_offered(const Policy& policy);
bool pin_accepted(const Policy& policy, const Account& account, Time now);
Reply take_pin(Desk& desk, std::string_view user_id, const Secret& pin);
Reply take_new_pin(Desk& desk, const Secret& pin);

// naming.cpp
Reply take_badge(Desk& desk, const Secret& badge);
std::optional<Identified> find_by_badge(Desk& desk, const Secret& badge);
std::optional<Identified> find_by_id(Desk& desk, std::string_view user_id);
Lobby read_lobby(Desk& desk);

// session.cpp
void lock_session(Desk& desk, const char* cause);
void end_session(Desk& desk, const char* cause);
Reply unlock_session(Desk& desk, const Secret& password);
Standing watch_session(Desk& desk);

}  // namespace aza::signin
