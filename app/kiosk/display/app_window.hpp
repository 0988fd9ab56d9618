#pragma once

#include <cstdint>
#include <string>

namespace aza::display {

/// A window of the application, as the bar lists it.
struct AppWindow {
    std::int64_t id = 0;
    /// Whatever the application chose, so only ever drawn.
    std::string title;
    bool focused = false;
    /// It floats above the others.
    bool dialog = false;

    bool operator==(const AppWindow&) const = default;
};

}  // namespace aza::display
