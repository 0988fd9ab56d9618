#pragma once

#include <cstdint>
#include <string_view>
#include <variant>
#include <vector>

namespace aza {

/// A parameter of a statement, for $1, $2 and so on.
using SqlValue = std::variant<std::int64_t, std::string_view>;
using SqlValues = std::vector<SqlValue>;

}  // namespace aza
