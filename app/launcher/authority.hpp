#pragma once

#include <filesystem>

namespace aza::launcher {

/// Writes this process's X cookies for DISPLAY, and for no other display, to a new file of mode 0600.
/// The file is empty if the display needs none.
void export_authority(const std::filesystem::path& file);

}  // namespace aza::launcher
