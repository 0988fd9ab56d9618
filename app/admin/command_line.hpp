#pragma once

#include "app/admin/commands.hpp"

namespace aza::admin {

/// Fills `arguments`. Returns null after printing the help or the version. Throws BadInput.
Command parse_command_line(int count, const char* const* words, Arguments& arguments);

}  // namespace aza::admin
