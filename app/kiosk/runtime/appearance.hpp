// Language, names and theme for the screen that says why the settings are of no use.
#pragma once

#include <filesystem>

#include "core/config/settings.hpp"

namespace aza::kiosk {

/// Keeps them in the service's cache folder, if there is one, for the day on which the file is lost.
void remember_appearance(const Settings& settings);
/// From whatever can still be read in the file, else as remembered, else from the locale.
Settings salvage_appearance(const std::filesystem::path& config_file);

}  // namespace aza::kiosk
