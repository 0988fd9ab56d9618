#include "core/import/staff_list.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "core/accounts/directory.hpp"
#include "core/base/fault.hpp"
#include "core/import/csv_rows.hpp"
#include "core/import/text_file.hpp"
#include "core/import/words.hpp"

namespace aza {
namespace {

constexpr std::size_t header_search_lines = 100;

enum class StaffColumn { id, name, first_name, last_name, specialty, clinic };

std::optional<StaffColumn> staff_column(const std::string& heading) {
    static const std::map<StaffColumn, std::string_view> headings = {
        {StaffColumn::id,
         " id user userid username login benutzer benutzerid benutzername kurzel kuerzel kennung "},
        {StaffColumn::name, " name fullname displayname anzeigename "},
        {StaffColumn::first_name, " firstname givenname vorname "},
        {StaffColumn::last_name, " lastname surname familyname nachname familienname "},
        {StaffColumn::specialty, " specialty speciality fachgebiet fachrichtung fachbereich "},
        {StaffColumn::clinic, " clinic practice praxis klinik "},
    };
    const std::string word = " " + plain_words(heading, "") + " ";
    for (const auto& [column, words] : headings) {
        if (words.find(word) != std::string_view::npos) {
            return column;
        }
    }
    return std::nullopt;
}

struct StaffHeader {
    CsvRow row;
    char delimiter = ',';
    /// The text below it.
    std::string_view rest;
};

/// The first line that has an id and a name column under one of the delimiters. Lines above are titles.
StaffHeader find_staff_header(std::string_view text, const std::string& file) {
    std::size_t likely_line = 1;
    std::ptrdiff_t most_known = 0;
    for (std::size_t line = 1; !text.empty() && line <= header_search_lines; ++line) {
        const std::string_view content = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(content.size() + 1, text.size()));
        for (const char delimiter : {',', ';', '\t', '|'}) {
            CsvRow row;
            try {
                read_csv_rows(content, delimiter, file, line, [&](const CsvRow& found) { row = found; });
            } catch (const BadInput&) {
                continue;  // The wrong delimiter, or a title with quotes in it.
            }
            std::vector<StaffColumn> known;
            for (const std::string& cell : row.cells) {
                if (const auto column = staff_column(cell)) {
                    known.push_back(*column);
                }
            }
            const auto has = [&](StaffColumn column) {
                return std::count(known.begin(), known.end(), column) > 0;
            };
            if (has(StaffColumn::id) && (has(StaffColumn::name) || has(StaffColumn::last_name))) {
                return {row, delimiter, text};
            }
            if (std::ssize(known) > most_known) {
                most_known = std::ssize(known);
                likely_line = line;
            }
        }
    }
    refuse_line(file, likely_line,
                "there is no header with the columns 'id' and 'name' (or 'Benutzer' and 'Name')");
}

class StaffReader {
public:
    StaffReader(const CsvRow& header, const std::string& file) : header_(header), file_(file) {
        for (std::size_t index = 0; index < header.cells.size(); ++index) {
            const std::string& heading = header.cells[index];
            const auto column = staff_column(heading);
            if (column && !positions_.emplace(*column, index).second) {
                refuse_line(file, header.line,
                            "the columns '" + header.cells[positions_[*column]] + "' and '" + heading +
                                "' mean the same; remove or rename one");
            }
            if (!column && !heading.empty()) {
                list.ignored_columns.push_back(heading);
            }
        }
    }

    void take(const CsvRow& row) {
        if (row.cells == header_.cells) {
            return;  // Lists that were printed or joined repeat it.
        }
        if (row.cells.size() > header_.cells.size()) {
            refuse_line(
                file_, row.line,
                "the row has more cells than the header; put a cell that holds the delimiter in quotes");
        }
        if (std::all_of(positions_.begin(), positions_.end(),
                        [&](const auto& known) { return cell(row, known.first).empty(); })) {
            return;  // Empty but for a running number or a remark.
        }
        if (list.members.size() == staff_row_limit) {
            refuse_line(file_, row.line, "more people than the limit of " + std::to_string(staff_row_limit));
        }
        Person person;
        try {
            person = checked_person({cell(row, StaffColumn::id), full_name(row),
                                     cell(row, StaffColumn::specialty), cell(row, StaffColumn::clinic)});
        } catch (const BadInput& error) {
            refuse_line(file_, row.line, error.what());
        }
        if (const auto [first, fresh] = id_lines_.emplace(person.id, row.line); !fresh) {
            refuse_line(file_, row.line,
                        "the user '" + person.id + "' is already on line " + std::to_string(first->second));
        }
        list.members.push_back({std::move(person), row.line});
    }

    StaffList list;

private:
    [[nodiscard]] std::string cell(const CsvRow& row, StaffColumn column) const {
        const auto found = positions_.find(column);
        return found != positions_.end() && found->second < row.cells.size() ? row.cells[found->second] : "";
    }

    /// "Name" is the family name beside "Vorname", and may be the given name beside "Surname".
    [[nodiscard]] std::string full_name(const CsvRow& row) const {
        const bool has_last = positions_.contains(StaffColumn::last_name);
        if (has_last && positions_.contains(StaffColumn::name)) {
            const std::string name = cell(row, StaffColumn::name);
            const std::string last = cell(row, StaffColumn::last_name);
            return name.find(last) != std::string::npos ? name : name + " " + last;
        }
        return cell(row, StaffColumn::first_name) + " " +
               cell(row, has_last ? StaffColumn::last_name : StaffColumn::name);
    }

    const CsvRow& header_;
    const std::string& file_;
    std::map<StaffColumn, std::size_t> positions_;
    std::map<std::string, std::size_t> id_lines_;
};

}  // namespace

StaffList parse_staff_list(std::string_view bytes, const std::string& file) {
    const std::string text = decode_text(bytes, file, staff_size_limit);
    const StaffHeader header = find_staff_header(text, file);
    StaffReader reader(header.row, file);
    read_csv_rows(header.rest, header.delimiter, file, header.row.line + 1,
                  [&](const CsvRow& row) { reader.take(row); });
    if (reader.list.members.empty()) {
        refuse_line(file, header.row.line, "nobody is listed below the header");
    }
    return std::move(reader.list);
}

}  // namespace aza
