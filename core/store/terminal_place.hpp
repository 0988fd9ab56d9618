#pragma once

#include <string_view>

namespace aza {

/// The records that say, by a terminal's name, which machine and folder last claimed it. Only `doctor` reads
/// them.
constexpr std::string_view terminal_place_kind = "terminal_place";

}  // namespace aza
