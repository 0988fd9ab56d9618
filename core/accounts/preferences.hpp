#pragma once

#include <optional>

#include "core/config/settings.hpp"

namespace aza {

/// What follows a person from terminal to terminal. Where they have chosen nothing, the terminal's holds.
struct Preferences {
    std::optional<Language> language;
    std::optional<bool> large_text;
    std::optional<Theme> theme;

    bool operator==(const Preferences&) const = default;
};

}  // namespace aza
