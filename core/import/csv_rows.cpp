#include "core/import/csv_rows.hpp"

#include <csv.h>

#include <algorithm>

#include "core/import/text_file.hpp"
#include "core/import/words.hpp"

namespace aza {
namespace {

/// libcsv, fed a line at a time so that the caller knows where it is.
class CsvFeeder {
public:
    explicit CsvFeeder(char delimiter) {
        csv_init(&parser_, CSV_STRICT | CSV_STRICT_FINI);
        csv_set_delim(&parser_, static_cast<unsigned char>(delimiter));
        csv_set_blk_size(&parser_, 64 * 1024);
    }
    CsvFeeder(const CsvFeeder&) = delete;
    CsvFeeder& operator=(const CsvFeeder&) = delete;
    ~CsvFeeder() { csv_free(&parser_); }

    bool feed(std::string_view text) {
        return csv_parse(&parser_, text.data(), text.size(), end_cell, end_row, this) == text.size();
    }
    bool finish() { return csv_fini(&parser_, end_cell, end_row, this) == 0; }

    CsvRow row;
    bool row_ended = false;
    bool too_wide = false;

private:
    static void end_cell(void* bytes, std::size_t size, void* context) {
        auto& self = *static_cast<CsvFeeder*>(context);
        const auto cell =
            size == 0 ? std::string_view() : without_outer_space({static_cast<char*>(bytes), size});
        if (self.row.cells.size() < csv_column_limit) {
            self.row.cells.emplace_back(cell);
        } else if (!cell.empty()) {
            self.too_wide = true;
        }
    }
    static void end_row(int /*terminator*/, void* context) {
        static_cast<CsvFeeder*>(context)->row_ended = true;
    }

    csv_parser parser_{};
};

}  // namespace

void read_csv_rows(std::string_view text, char delimiter, const std::string& file, std::size_t first_line,
                   const std::function<void(const CsvRow&)>& visit) {
    CsvFeeder feeder(delimiter);
    CsvRow& row = feeder.row;
    for (std::size_t line = first_line; !text.empty(); ++line) {
        const std::string_view content = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(content.size() + 1, text.size()));
        if (row.line == 0 && content.find_first_not_of(" \t") == std::string_view::npos) {
            continue;
        }
        row.line = row.line == 0 ? line : row.line;
        if (!feeder.feed(content) || !feeder.feed("\n")) {
            refuse_line(
                file, row.line,
                "a stray or unclosed quote; put the whole cell in quotes, and double those inside it");
        }
        if (feeder.too_wide) {
            refuse_line(file, row.line, "more columns than the limit of " + std::to_string(csv_column_limit));
        }
        if (feeder.row_ended) {
            while (!row.cells.empty() && row.cells.back().empty()) {
                row.cells.pop_back();
            }
            if (!row.cells.empty()) {
                visit(row);
            }
            row = {};
            feeder.row_ended = false;
        }
    }
    if (!feeder.finish()) {
        refuse_line(file, row.line, "a quote is opened and never closed");
    }
}

}  // namespace aza
