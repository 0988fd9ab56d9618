// Text and times on their way to a terminal or another program.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/time.hpp"

namespace aza {

bool is_well_formed_utf8(std::string_view text);
/// With control characters, changes of writing direction and broken bytes spelled out, as in \u001b.
std::string harmless_text(std::string_view text);
/// The columns that harmless text takes in a terminal.
std::size_t terminal_columns(std::string_view text);
/// As a JSON string.
std::string json_quoted(std::string_view text);

/// Such as 2027-01-15T08:00:00Z.
std::string utc_text(Time time);
/// A date, with or without a time of day, in UTC.
std::optional<Time> parse_utc(const std::string& text);

}  // namespace aza
