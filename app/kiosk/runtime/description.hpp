#pragma once

#include <filesystem>
#include <string>

#include "app/kiosk/platform/window.hpp"
#include "app/kiosk/screens/view.hpp"

namespace aza::kiosk {

/// The file behind --describe: what is on screen, and never what was typed.
class Description {
public:
    /// Throws BadInput when the file cannot be written.
    explicit Description(std::filesystem::path file);

    /// Rewrites the file, atomically, if it would change.
    void update(const Model& model, View& view, const Environment& environment, platform::Point origin,
                bool busy);

private:
    std::filesystem::path file_;
    std::filesystem::path draft_;
    std::string written_;
};

}  // namespace aza::kiosk
