// Everything that can happen to the window, and everything that it can ask for in return.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <variant>

#include "app/kiosk/text/text_keys.hpp"
#include "core/base/fault.hpp"
#include "core/signin/gate.hpp"

namespace aza::kiosk {

/// A line from a field that a badge reader may have typed into.
struct Typed {
    Secret text;
    /// Where the last unbroken run of keys began: a reader types behind whatever the field held.
    std::size_t burst_start = 0;
    /// The physical keys of that run, as a US keyboard prints them. Empty once the run was edited.
    Secret burst_places;
    std::uint32_t burst_milliseconds = 0;
};

namespace event {

// What a person submits. The worker takes these as they are.

struct FirstAccount {
    Person person;
    Secret password;
};
/// Enter in the name field, which may hold a badge.
struct Name {
    Typed name;
};
struct Tile {
    std::string user_id;
};
struct Password {
    Secret name;
    Typed password;
};
struct Pin {
    std::string user_id;
    Typed pin;
};
struct Unlock {
    Typed password;
};
struct Invitation {
    Secret code;
};
struct Code {
    Secret code;
};
struct CodesSaved {};
struct Print {
    Secret sheet;
};
struct NewPassword {
    Secret password;
};
struct NewPin {
    Secret pin;
};
struct Badge {
    Typed badge;
};
struct ConfirmPassword {
    Change change;
    Secret password;
};
struct SaveProfile {
    Person person;
};
struct Cancel {};
struct Lock {
    Gate::LockCause cause = Gate::LockCause::button;
};
struct SignOut {
    Gate::Departure departure = Gate::Departure::sign_out;
};

// What a person does within the window.

struct OpenInvitation {};
struct OpenProfile {};
struct OpenEditProfile {};
struct OpenChange {
    Change change;
};
struct UsePassword {};
struct TakeOver {};
struct Copy {
    Secret sheet;
};
/// A mistake that the screen sees for itself, such as two passwords that differ.
struct FormError {
    Text text;
};

// What the worker, the launcher and the clock report.

struct Printed {
    bool succeeded = false;
};
struct Answer {
    /// Of the question that this answers.
    unsigned serial = 0;
    std::variant<Reply, std::optional<Identified>, Printed, Fault::Kind> content;
};
struct Status {
    std::optional<Fault::Kind> fault;
    /// There is neither key nor store yet.
    bool blank = false;
    /// Only read now and then.
    std::optional<Lobby> lobby;
    Standing standing;
    /// The store's time less the terminal's.
    Seconds clock_offset{0};
};
struct AppStarted {};
struct AppExited {};
struct AppCannotStart {
    std::string cause;
};
/// The application that the window asked to end is gone.
struct AppStopped {};
/// The input could not be taken from the application in time.
struct InputRefused {};
struct Tick {
    /// Since the last input.
    std::chrono::milliseconds idle{0};
    /// Some field holds text.
    bool typed = false;
};

}  // namespace event

using Event =
    std::variant<event::FirstAccount, event::Name, event::Tile, event::Password, event::Pin, event::Unlock,
                 event::Invitation, event::Code, event::CodesSaved, event::Print, event::NewPassword,
                 event::NewPin, event::Badge, event::ConfirmPassword, event::SaveProfile, event::Cancel,
                 event::Lock, event::SignOut, event::OpenInvitation, event::OpenProfile,
                 event::OpenEditProfile, event::OpenChange, event::UsePassword, event::TakeOver, event::Copy,
                 event::FormError, event::Answer, event::Status, event::AppStarted, event::AppExited,
                 event::AppCannotStart, event::AppStopped, event::InputRefused, event::Tick>;

/// The locked session has ended under someone who is taking over.
struct DismissLocked {
    Gate::Departure departure;
};

/// Work for the worker.
using Request = std::variant<event::FirstAccount, event::Name, event::Tile, event::Password, event::Pin,
                             event::Unlock, event::Invitation, event::Code, event::CodesSaved, event::Print,
                             event::NewPassword, event::NewPin, event::Badge, event::ConfirmPassword,
                             event::SaveProfile, event::Cancel, event::Lock, event::SignOut, DismissLocked>;

namespace effect {

struct Ask {
    unsigned serial = 0;
    Request request;
};
struct StartApp {
    Grant grant;
};
struct StopApp {};
struct Copy {
    Secret sheet;
};
/// The person has gone: wipe what the window and the clipboard keep of them.
struct Forget {};
/// What was typed ahead was meant for a screen that will not come.
struct DropTypeAhead {
    /// Another screen came in its place.
    bool screen_changed = false;
};

}  // namespace effect

using Effect = std::variant<effect::Ask, effect::StartApp, effect::StopApp, effect::Copy, effect::Forget,
                            effect::DropTypeAhead>;

}  // namespace aza::kiosk
