// Guarantee: the next person finds no process and no file of the one before.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "app/launcher/separation.hpp"
#include "core/base/descriptor.hpp"

namespace aza::launcher {

using Variables = std::map<std::string, std::string>;

/// The folders of both users, below /run/aza-kiosk: in memory, so that a power cut leaves no cookies either.
class Workspace {
public:
    /// Clears what a crash left. Throws BadInput while another kiosk has the same `app_user`.
    Workspace(Separation users, std::filesystem::path home_template);

    [[nodiscard]] const Separation& users() const { return users_; }

    /// Each makes the folders of one user, and returns the variables that lead there.
    [[nodiscard]] Variables furnish_window() const;
    [[nodiscard]] Variables furnish_application() const;

    /// Kills every process of the application's user, whoever started it.
    void kill_application_user() const;
    /// Removes the home, and what the user left in the shared temporary folders. Links are not followed.
    void remove_application_files() const;
    void remove_all() const;

private:
    Separation users_;
    std::filesystem::path home_template_;
    std::filesystem::path folder_;
    Descriptor lock_;
};

}  // namespace aza::launcher
