// Guarantee: the next person finds no process and no file of the one before.
#pragma once

#include <filesystem>
#include <optional>

#include "app/launcher/launcher.hpp"
#include "app/launcher/program.hpp"
#include "app/launcher/separation.hpp"
#include "core/base/descriptor.hpp"

namespace aza::launcher {

/// Which of `open_sessions` an application takes, from 0. Each place has a user of its own.
using Place = std::size_t;

/// What to run, as whom and in which folders, all fixed before the window exists. With separate users the
/// folders lie below /run/aza-kiosk: in memory, so that a power cut leaves no cookies either.
class Workspace {
public:
    /// Clears what a crash left. Throws BadInput while another kiosk has the same `app_user`.
    Workspace(Settings settings, std::optional<Separation> users);

    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] bool separated() const { return users_.has_value(); }
    [[nodiscard]] std::size_t places() const {
        return static_cast<std::size_t>(settings_.policy.open_sessions);
    }
    /// Nothing where it is the kiosk's own.
    [[nodiscard]] std::optional<User> application_user(Place place) const;
    [[nodiscard]] const std::optional<User>& display_user() const { return display_user_; }
    /// Whoever holds it keeps a new kiosk waiting.
    [[nodiscard]] int lock() const { return lock_.get(); }

    /// The variables that lead the window to its folders.
    [[nodiscard]] Variables create_window_folder() const;
    /// For the display's user alone, with a copy of the X cookie.
    [[nodiscard]] std::filesystem::path create_display_folder(SessionId session) const;
    /// Root's until `hand_over_application_folder`, so that nobody can interfere while it is filled. It holds
    /// `run` and `tmp`, and `home` unless the application keeps the kiosk's.
    [[nodiscard]] std::filesystem::path create_application_folder(SessionId session) const;
    void hand_over_application_folder(SessionId session, Place place) const;

    /// Kills every process of the place's user, whoever started it.
    void kill_application_user(Place place) const;
    /// Removes the session's folders, and what the place's user left in the shared temporary folders. Links
    /// are not followed.
    void remove_session(SessionId session, std::optional<Place> place) const;
    void remove_all() const;

private:
    [[nodiscard]] std::filesystem::path session_folder(SessionId session) const;
    void remove_temporary_files(Place place) const;

    Settings settings_;
    std::optional<Separation> users_;
    std::optional<User> display_user_;
    std::filesystem::path folder_;
    Descriptor lock_;
};

}  // namespace aza::launcher
