// One state for each screen. `name` is what --describe calls it.
#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include "core/base/fault.hpp"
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
    Fault::Kind cause;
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
};
struct Enroll {
    static constexpr std::string_view name = "enroll";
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
struct EditProfile {
    static constexpr std::string_view name = "edit_profile";
};
struct ConfirmPassword {
    static constexpr std::string_view name = "confirm_password";
    Change change;
};
struct NewPin {
    static constexpr std::string_view name = "new_pin";
};
struct LinkBadge {
    static constexpr std::string_view name = "link_badge";
};
/// Keeps the screen covered until the application of the person before is gone and the new one runs.
struct Handover {
    static constexpr std::string_view name = "handover";
};
struct App {
    static constexpr std::string_view name = "app";
};
struct Locked {
    static constexpr std::string_view name = "locked";
};

}  // namespace state

using State =
    std::variant<state::Starting, state::OutOfService, state::EmptyStore, state::FirstAccount, state::SignIn,
                 state::Pin, state::Invitation, state::NewPassword, state::Code, state::Enroll,
                 state::BackupCodes, state::Home, state::Profile, state::EditProfile, state::ConfirmPassword,
                 state::NewPin, state::LinkBadge, state::Handover, state::App, state::Locked>;

inline std::string_view name_of(const State& state) {
    return std::visit([](const auto& screen) { return screen.name; }, state);
}

}  // namespace aza::kiosk
