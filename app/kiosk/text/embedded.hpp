#pragma once

#include <string_view>

namespace aza::kiosk {

/// A file that was built into the program, by its name without the folder. Throws for an unknown name.
std::string_view embedded_file(std::string_view name);

}  // namespace aza::kiosk
