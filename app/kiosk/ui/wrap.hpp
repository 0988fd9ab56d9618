#pragma once

#include <string_view>
#include <vector>

#include "app/kiosk/ui/fonts.hpp"

namespace aza::kiosk {

/// Breaks text at spaces and behind hyphens. A word that is wider than `width` gets a line to itself.
std::vector<std::string_view> wrap(Font& font, std::string_view text, float width);

/// The longest start of the text that is no wider than `width`.
std::string_view fitting_start(Font& font, std::string_view text, float width);

}  // namespace aza::kiosk
