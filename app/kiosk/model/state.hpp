// One state for each screen. `name` is what --describe calls it.
#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include "app/kiosk/model/administration/screens.hpp"
#include "app/kiosk/model/notice.hpp"
#include "core/base/fault.hpp"
#include "core/base/overloaded.hpp"
#include "core/signin/gate.hpp"

namespace aza::kiosk {
namespace state {

/// Until the store has answered for the first time.
struct Starting {
    static constexpr std::string_view name = "starting";
};
/// Nobody can sign in until an administrator has acted.
struct OutOfService {
    static constexpr std::string_view name = "out_of_service";
    Fault::Kind cause = Fault::Kind::storage;
    /// For the administrator, in English, when the kiosk could not start.
    std::string detail;
};
struct EmptyStore {
    static constexpr std::string_view name = "empty_store";
};
struct FirstAccount {
    static constexpr std::string_view name = "first_account";
};
struct SignIn {
    static constexpr std::string_view name = "sign_in";
    /// Named by a tile or a badge.
    std::optional<Person> chosen;
};
struct Pin {
    static constexpr std::string_view name = "pin";
    Person person;
};
struct Invitation {
    static constexpr std::string_view name = "invitation";
};
struct NewPassword {
    static constexpr std::string_view name = "new_password";
    Person person;
};
struct Code {
    static constexpr std::string_view name = "code";
    Person person;
    std::vector<AuthenticatorInfo> authenticators;
};
struct Enroll {
    static constexpr std::string_view name = "enroll";
    NeedEnrollment enrollment;
};
/// Claiming a hardware token.
struct Token {
    static constexpr std::string_view name = "token";
    /// For going back to the phone.
    NeedEnrollment enrollment;
};
struct BackupCodes {
    static constexpr std::string_view name = "backup_codes";
    std::vector<Secret> codes;
    /// The last step of an enrollment, rather than a renewal of the codes alone.
    bool enrolling = false;
};
struct Home {
    static constexpr std::string_view name = "home";
};
struct Profile {
    static constexpr std::string_view name = "profile";
};
struct Authenticators {
    static constexpr std::string_view name = "authenticators";
};
struct EditProfile {
    static constexpr std::string_view name = "edit_profile";
};
struct ConfirmPassword {
    static constexpr std::string_view name = "confirm_password";
    Change change;
    /// For Change::remove_authenticator.
    AuthenticatorInfo unwanted;
};
struct NewPin {
    static constexpr std::string_view name = "new_pin";
    /// Straight after an enrollment.
    bool offered = false;
};
struct LinkBadge {
    static constexpr std::string_view name = "link_badge";
    bool offered = false;
};
/// Someone has signed in, and a colleague's work stands in the way of theirs.
struct MakeRoom {
    static constexpr std::string_view name = "make_room";
    Grant grant;
    /// The one that has been idle longest.
    Person colleague;
};
/// Until the application's process runs, for which that of the person before may have to end.
struct Handover {
    static constexpr std::string_view name = "handover";
};
struct App {
    static constexpr std::string_view name = "app";
    enum class Keyboard {
        hidden,
        by_button,
        /// It came with a text field, and goes with it.
        by_field,
    };
    /// The application was asked to close, and is ended at the deadline.
    struct Closing {
        Gate::Departure departure;
        Instant deadline;
        /// It has taken long enough to say so.
        bool objects = false;
    };
    Keyboard keyboard = Keyboard::hidden;
    std::optional<Closing> closing;
};
/// The power button was pressed while work is open.
struct ShutDown {
    static constexpr std::string_view name = "shut_down";
};
struct Locked {
    static constexpr std::string_view name = "locked";
};

}  // namespace state

using State =
    std::variant<state::Starting, state::OutOfService, state::EmptyStore, state::FirstAccount, state::SignIn,
                 state::Pin, state::Invitation, state::NewPassword, state::Code, state::Enroll, state::Token,
                 state::Authenticators, state::BackupCodes, state::Home, state::Profile, state::EditProfile,
                 state::ConfirmPassword, state::NewPin, state::LinkBadge, state::MakeRoom, state::Handover,
                 state::App, state::Locked, state::ShutDown, state::Administration>;

inline std::string_view name_of(const State& state) {
    const auto own_name = [](const auto& screen) { return screen.name; };
    return std::visit(Overloaded{own_name,
                                 [&](const state::Administration& administration) {
                                     return std::visit(own_name, administration.place.screen);
                                 }},
                      state);
}

}  // namespace aza::kiosk
