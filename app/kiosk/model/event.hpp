// Everything that can happen to the window, and everything that it can ask for in return.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <variant>

#include "app/kiosk/display/app_window.hpp"
#include "app/kiosk/model/state.hpp"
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
    std::string user_id;
    Typed password;
};
struct Invitation {
    Secret code;
};
struct Code {
    Secret code;
};
struct ClaimToken {
    Secret serial;
    Secret code;
};
struct CodesSaved {};
/// Passes by the PIN and the badge that follow an enrollment.
struct DeclineOffer {};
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
/// From a reader that needs no field.
struct BadgeTap {
    Typed badge;
    bool random = false;
};
struct ConfirmPassword {
    Change change;
    Secret password;
    AuthenticatorInfo unwanted;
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
/// From the screen, what was just switched; to the worker, all that the person has chosen.
struct Prefer {
    aza::Preferences preferences;
};
/// Ends a colleague's locked work, to make room for one's own.
struct EndWork {
    std::string user_id;
};

// What a person does within the window.

struct OpenInvitation {};
struct OpenProfile {};
struct OpenEditProfile {};
struct OpenAuthenticators {};
/// Between the phone and a hardware token, while enrolling.
struct SwitchAuthenticator {};
struct OpenChange {
    Change change;
    /// For Change::remove_authenticator.
    AuthenticatorInfo unwanted;
};
struct Administer {
    admin::Action action;
};
struct UsePassword {};
struct TakeOver {};
/// Starts one's application beside the colleague's, although memory is short.
struct KeepWork {};
/// Takes a sign-out back.
struct Stay {};
struct ShowKeyboard {
    state::App::Keyboard keyboard;
};
struct ArrangeWindow {
    enum class Action { focus, close, next_monitor };
    Action action;
    std::int64_t window = 0;
};
struct PowerButton {};
struct ShutDown {};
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
    std::variant<Reply, std::optional<Identified>, Printed, Fault::Kind, admin::Answer> content;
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
    /// Another application would not fit.
    bool memory_short = false;
    /// The fault is `wrong_key`, because the practice has rotated its key.
    bool key_retired = false;
};
/// Answers a BadgeTap.
struct BadgeHolder {
    std::optional<Identified> holder;
};
struct AppStarted {
    std::string user_id;
};
struct AppWindows {
    std::string user_id;
    std::vector<display::AppWindow> windows;
    /// It has had a window, perhaps of a kind that is not listed.
    bool appeared = false;
};
/// The kiosk did not ask for it.
struct AppEnded {
    std::string user_id;
    Gate::Departure departure = Gate::Departure::app_ended;
    /// Where it never ran, the reason.
    std::optional<std::string> cannot_start;
};
struct Tick {
    /// Since the last input.
    std::chrono::milliseconds idle{0};
    /// Some field holds text.
    bool typed = false;
};

}  // namespace event

using Event =
    std::variant<event::FirstAccount, event::Name, event::Tile, event::Password, event::Pin, event::Unlock,
                 event::Invitation, event::Code, event::ClaimToken, event::CodesSaved, event::DeclineOffer,
                 event::Print, event::NewPassword, event::NewPin, event::Badge, event::ConfirmPassword,
                 event::SaveProfile, event::Cancel, event::Lock, event::SignOut, event::OpenInvitation,
                 event::OpenProfile, event::OpenEditProfile, event::OpenAuthenticators,
                 event::SwitchAuthenticator, event::OpenChange, event::UsePassword, event::TakeOver,
                 event::Copy, event::FormError, event::Answer, event::Status, event::AppStarted,
                 event::AppWindows, event::AppEnded, event::Tick, event::EndWork, event::KeepWork,
                 event::Stay, event::ShowKeyboard, event::ArrangeWindow, event::PowerButton, event::BadgeTap,
                 event::BadgeHolder, event::ShutDown, event::Prefer, event::Administer>;

/// A session has ended for a reason that its owner did not choose.
struct EndSession {
    std::string user_id;
    Gate::Departure departure;
    /// The owner's screen was shown, so the gate may have unlocked it meanwhile, and no colleague's step is
    /// under way.
    bool in_front = false;
};
struct EndAllSessions {
    Gate::Departure departure;
};

/// Work for the worker.
using Request =
    std::variant<event::FirstAccount, event::Name, event::Tile, event::Password, event::Pin, event::Unlock,
                 event::Invitation, event::Code, event::ClaimToken, event::CodesSaved, event::DeclineOffer,
                 event::Print, event::NewPassword, event::NewPin, event::Badge, event::ConfirmPassword,
                 event::SaveProfile, event::Cancel, event::Lock, event::SignOut, event::EndWork,
                 event::BadgeTap, EndSession, EndAllSessions, event::Prefer, admin::Request>;

namespace effect {

struct Ask {
    unsigned serial = 0;
    Request request;
};
struct StartApp {
    Grant grant;
};
struct StopApp {
    std::string user_id;
};
/// Asks each window of the application in front to close.
struct CloseApp {};
struct PowerOff {};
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

using Effect =
    std::variant<effect::Ask, effect::StartApp, effect::StopApp, effect::CloseApp, event::ArrangeWindow,
                 effect::PowerOff, effect::Copy, effect::Forget, effect::DropTypeAhead>;

}  // namespace aza::kiosk
