#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace aza {

constexpr std::size_t csv_column_limit = 1024;

struct CsvRow {
    /// Where the row starts.
    std::size_t line = 0;
    /// Trimmed, and without the empty ones at the end.
    std::vector<std::string> cells;
};

/// Visits each row that is not empty. `text` starts at `first_line` of `file`. Throws BadInput for a stray
/// or unclosed quote.
void read_csv_rows(std::string_view text, char delimiter, const std::string& file, std::size_t first_line,
                   const std::function<void(const CsvRow&)>& visit);

}  // namespace aza
