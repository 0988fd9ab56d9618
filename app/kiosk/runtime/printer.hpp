#pragma once

#include <string>
#include <vector>

#include "core/crypto/secret.hpp"

namespace aza::kiosk {

/// Runs the command, with no shell, and gives it the sheet on standard input. True if it ended well in time.
bool print(std::vector<std::string> command, const Secret& sheet);

}  // namespace aza::kiosk
