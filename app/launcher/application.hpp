// Guarantee: the application inherits no descriptor beyond its output, no signal state and no database login.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/launcher/launcher.hpp"
#include "app/launcher/workspace.hpp"

namespace aza::launcher {

/// What to run and as whom. It is fixed before the window exists.
struct Application {
    std::vector<std::string> command;
    std::string terminal;
    /// Only when the users are separated.
    std::optional<Workspace> workspace;

    /// Replaces this process with the application, or throws. `variables` go on top of the inherited ones.
    void execute(const HandOver& hand_over, Variables variables) const;

    /// Leaves no process of the application and, when the users are separated, no file. Throws otherwise.
    void sweep() const;
};

}  // namespace aza::launcher
