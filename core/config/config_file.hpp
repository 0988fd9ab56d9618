#pragma once

#include <string>
#include <string_view>

#include "core/config/settings.hpp"

namespace aza {

/// Lays the content of a config.json over `settings`. Throws BadInput with file, line and key.
void apply_config(Settings& settings, std::string_view bytes, const std::string& file);

}  // namespace aza
