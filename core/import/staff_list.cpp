#include "core/import/staff_list.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <set>

#include "core/accounts/directory.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/primitives.hpp"
#include "core/import/csv_rows.hpp"
#include "core/import/staff_columns.hpp"
#include "core/import/text_file.hpp"
#include "core/import/words.hpp"

namespace aza {
namespace {

constexpr std::size_t header_search_lines = 100;

struct StaffHeader {
    CsvRow row;
    char delimiter = ',';
    /// The text below it, and the line where that starts.
    std::string_view rest;
    std::size_t next_line = 0;
};

/// The first line, and the next few where a quoted heading is wrapped.
std::string_view first_row_text(std::string_view text) {
    std::size_t end = text.find('\n');
    const std::string_view line = text.substr(0, end);
    for (int more = 0; more < 20; ++more) {
        const std::string_view row = text.substr(0, end);
        if (std::count(row.begin(), row.end(), '"') % 2 == 0) {
            return row;
        }
        end = end == std::string_view::npos ? end : text.find('\n', end + 1);
    }
    return line;
}

/// The first line that has an id and a name column under one of the delimiters. Lines above are titles.
StaffHeader find_staff_header(std::string_view text, const std::string& file) {
    std::size_t likely_line = 1;
    std::ptrdiff_t most_known = 0;
    for (std::size_t line = 1; !text.empty() && line <= header_search_lines; ++line) {
        const std::string_view content = first_row_text(text);
        for (const char delimiter : {',', ';', '\t', '|'}) {
            CsvRow row;
            try {
                read_csv_rows(content, delimiter, file, line, [&](const CsvRow& found) { row = found; });
            } catch (const BadInput&) {
                continue;  // The wrong delimiter, or a title with quotes in it.
            }
            std::vector<StaffColumn> known;
            for (const std::string& cell : row.cells) {
                if (const auto heading = staff_heading(cell)) {
                    known.push_back(heading->column);
                }
            }
            const auto has = [&](StaffColumn column) {
                return std::count(known.begin(), known.end(), column) > 0;
            };
            if (has(StaffColumn::id) &&
                (has(StaffColumn::name) || has(StaffColumn::full_name) || has(StaffColumn::last_name))) {
                const auto wraps = static_cast<std::size_t>(std::count(content.begin(), content.end(), '\n'));
                return {row, delimiter, text.substr(std::min(content.size() + 1, text.size())),
                        line + wraps + 1};
            }
            if (std::ssize(known) > most_known) {
                most_known = std::ssize(known);
                likely_line = line;
            }
        }
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    refuse_line(
        file, likely_line,
        "there is no header with the columns 'id' and 'name' (or 'Benutzer' and 'Name', 'Identifiant' "
        "and 'Nom', 'Utente' and 'Nome')");
}

bool is_guid(std::string_view text) {
    if (text.starts_with('{') && text.ends_with('}')) {
        text = text.substr(1, text.size() - 2);
    }
    return text.size() == 36 && text[8] == '-' && text[13] == '-' && text[18] == '-' && text[23] == '-' &&
           text.find_first_not_of("0123456789abcdefABCDEF-") == std::string_view::npos;
}

/// csvde writes a value that is not ASCII as X'4dc3bc', the hex of its UTF-8.
std::string without_csvde_hex(const std::string& text) {
    if (text.size() > 3 && text.starts_with("X'") && text.ends_with('\'')) {
        const auto bytes = crypto::from_hex(text.substr(2, text.size() - 3));
        if (bytes && is_well_formed_utf8(*bytes)) {
            return *bytes;
        }
    }
    return text;
}

/// Whether `words` are a part of `text`, set off by spaces or by one of the `separators`.
bool holds_words(const std::string& text, const std::string& words, std::string_view separators) {
    const auto spaced = [&](std::string each) {
        std::replace_if(
            each.begin(), each.end(),
            [&](char sign) { return separators.find(sign) != std::string_view::npos; }, ' ');
        return " " + each + " ";
    };
    return !words.empty() && text != words && spaced(text).find(spaced(words)) != std::string::npos;
}

/// An export writes ? or U+FFFD for a letter that its encoding lacks, and UTF-8 saved twice has Ã¼ for ü.
void refuse_lost_letters(const std::string& text, bool is_name) {
    const auto letter = [&](std::size_t index) {
        return index < text.size() && std::isalpha(static_cast<unsigned char>(text[index])) != 0;
    };
    bool lost = text.find("\ufffd") != std::string::npos || text.find("\xc3\x83\xc2") != std::string::npos;
    for (std::size_t index = 0; index < text.size(); ++index) {
        lost = lost || (text[index] == '?' && (letter(index + 1) || (is_name && letter(index - 1))));
    }
    if (lost) {
        throw BadInput(
            "letters of '" + text +
            "' were lost before the file got here; export it again as UTF-8 (Export-Csv -Encoding UTF8)");
    }
}

/// Release 1.0.0 ignored these columns, so nothing in them may refuse a list.
bool is_extra(StaffColumn column) {
    return column == StaffColumn::email || column == StaffColumn::groups;
}

/// The positions of the known headings, by column and rank.
using RankedColumns = std::multimap<std::pair<StaffColumn, int>, std::size_t>;

/// `guid_columns` hold a directory's own keys, which nobody could type.
RankedColumns ranked_columns(const CsvRow& header, const std::set<std::size_t>& guid_columns) {
    RankedColumns ranked;
    for (std::size_t index = 0; index < header.cells.size(); ++index) {
        const auto heading = staff_heading(header.cells[index]);
        if (heading && !(heading->column == StaffColumn::id && guid_columns.contains(index))) {
            ranked.emplace(std::pair(heading->column, heading->rank), index);
        }
    }
    // In a French or Italian list, "ID" beside "Identifiant" may be a running number, so neither goes first.
    if (!ranked.contains({StaffColumn::full_name, 0}) && !ranked.contains({StaffColumn::name, 0}) &&
        !ranked.contains({StaffColumn::last_name, 0})) {
        while (auto login = ranked.extract({StaffColumn::id, 1})) {
            login.key().second = 0;
            ranked.insert(std::move(login));
        }
    }
    // Outside a directory, "SN" is more likely a serial number.
    const auto directory_id = ranked.lower_bound({StaffColumn::id, 2});
    if (directory_id == ranked.end() || directory_id->first.first != StaffColumn::id) {
        ranked.erase({StaffColumn::last_name, 2});
    }
    return ranked;
}

class StaffReader {
public:
    StaffReader(const CsvRow& header, const std::set<std::size_t>& guid_columns, const std::string& file)
        : header_(header), file_(file) {
        const RankedColumns ranked = ranked_columns(header, guid_columns);
        for (auto each = ranked.begin(); each != ranked.end(); ++each) {
            const StaffColumn column = each->first.first;
            if (column > StaffColumn::clinic && !from_directory_) {
                break;
            }
            if (!positions_.emplace(column, each->second).second) {
                continue;
            }
            if (const auto next = std::next(each);
                !is_extra(column) && next != ranked.end() && next->first == each->first) {
                refuse_line(file, header.line,
                            "the columns '" + header.cells[each->second] + "' and '" +
                                header.cells[next->second] + "' mean the same; remove or rename one");
            }
            const auto heading = staff_heading(header.cells[each->second]);
            from_directory_ = from_directory_ || (heading && heading->from_directory);
        }
        if (!positions_.contains(StaffColumn::id)) {
            refuse_line(file, header.line,
                        "the id column holds GUIDs, which nobody can type; export userPrincipalName or "
                        "sAMAccountName too");
        }
        for (std::size_t index = 0; index < header.cells.size(); ++index) {
            if (!header.cells[index].empty() &&
                std::none_of(positions_.begin(), positions_.end(),
                             [&](const auto& used) { return used.second == index; })) {
                list.ignored_columns.push_back(on_one_line(header.cells[index]));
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
        if (std::all_of(positions_.begin(), positions_.end(), [&](const auto& known) {
                return is_extra(known.first) || cell(row, known.first).empty();
            })) {
            return;  // Empty but for a running number or a remark.
        }
        if (const char* what = other_than_staff(row)) {
            list.omissions.push_back({row.line, what});
            return;
        }
        if (list.members.size() == staff_row_limit) {
            refuse_line(file_, row.line, "more people than the limit of " + std::to_string(staff_row_limit));
        }
        Person person;
        try {
            person = checked_person({cell(row, StaffColumn::id), full_name(row),
                                     cell(row, StaffColumn::specialty), cell(row, StaffColumn::clinic)});
            refuse_lost_letters(person.name, true);
            refuse_lost_letters(person.specialty, false);
            refuse_lost_letters(person.clinic, false);
        } catch (const BadInput& error) {
            refuse_line(file_, row.line, error.what());
        }
        if (const auto [first, fresh] = id_lines_.emplace(person.id, row.line); !fresh) {
            refuse_line(file_, row.line,
                        "the user '" + person.id + "' is already on line " + std::to_string(first->second));
        }
        take_extra(row, [&] { person.email = checked_email(cell(row, StaffColumn::email)); });
        take_extra(row, [&] {
            const std::string groups = cell(row, StaffColumn::groups);
            refuse_lost_letters(groups, false);
            person.groups = checked_groups(split_groups(groups));
        });
        list.members.push_back({std::move(person), row.line});
    }

    StaffList list;

private:
    void take_extra(const CsvRow& row, const std::function<void()>& take_cell) {
        try {
            take_cell();
        } catch (const BadInput& error) {
            list.ignored_cells.push_back({row.line, error.what()});
        }
    }

    [[nodiscard]] std::string cell(const CsvRow& row, StaffColumn column) const {
        const auto found = positions_.find(column);
        if (found == positions_.end() || found->second >= row.cells.size()) {
            return "";
        }
        return on_one_line(without_csvde_hex(row.cells[found->second]));
    }

    /// "Name" is the family name beside "Vorname", as "Nome" is the given name beside "Cognome".
    [[nodiscard]] std::string full_name(const CsvRow& row) const {
        std::string full = cell(row, StaffColumn::full_name);
        std::string name = cell(row, StaffColumn::name);
        const std::string first = cell(row, StaffColumn::first_name);
        const std::string last = cell(row, StaffColumn::last_name);
        if (!full.empty()) {
            return full;
        }
        const bool whole = last.empty() ? holds_words(name, first, ",") : holds_words(name, last, ",.-/()");
        if (whole || (first.empty() && name == last)) {
            return name;
        }
        return last.empty() ? first + " " + name : (first.empty() ? name : first) + " " + last;
    }

    /// What a row of a directory export is, unless it is a person who may sign in.
    [[nodiscard]] const char* other_than_staff(const CsvRow& row) const {
        if (!from_directory_) {
            return nullptr;
        }
        const auto says = [&](StaffColumn column, std::string_view words) {
            return words.find(" " + plain_words(cell(row, column), "") + " ") != std::string_view::npos;
        };
        constexpr std::string_view yes = " true wahr vrai vero ";
        const std::string id = cell(row, StaffColumn::id);
        if (id.ends_with('$') ||
            (!cell(row, StaffColumn::object_class).empty() &&
             !says(StaffColumn::object_class, " user inetorgperson toppersonorganizationalpersonuser "))) {
            return "not a person";
        }
        if (says(StaffColumn::built_in, yes)) {
            return "an account of the system";
        }
        const std::string control = cell(row, StaffColumn::account_control);
        unsigned flags = 0;
        std::from_chars(control.data(), control.data() + control.size(), flags);
        constexpr unsigned account_disabled = 2;
        if ((flags & account_disabled) != 0 || says(StaffColumn::blocked, yes) ||
            says(StaffColumn::enabled, " false falsch faux falso ")) {
            return "a disabled account";
        }
        return id.find("#EXT#") == std::string::npos ? nullptr : "a guest from another organisation";
    }

    const CsvRow& header_;
    const std::string& file_;
    std::map<StaffColumn, std::size_t> positions_;
    std::map<std::string, std::size_t> id_lines_;
    bool from_directory_ = false;
};

}  // namespace

StaffList parse_staff_list(std::string_view bytes, const std::string& file) {
    const std::string text = decode_text(bytes, file, staff_size_limit);
    const StaffHeader header = find_staff_header(text, file);
    std::set<std::size_t> guid_columns;
    read_csv_rows(header.rest, header.delimiter, file, header.next_line, [&](const CsvRow& row) {
        for (std::size_t index = 0; index < row.cells.size(); ++index) {
            if (is_guid(row.cells[index])) {
                guid_columns.insert(index);
            }
        }
    });
    StaffReader reader(header.row, guid_columns, file);
    read_csv_rows(header.rest, header.delimiter, file, header.next_line,
                  [&](const CsvRow& row) { reader.take(row); });
    if (reader.list.members.empty()) {
        refuse_line(file, header.row.line,
                    reader.list.omissions.empty()
                        ? "nobody is listed below the header"
                        : "nobody below the header is a person with an enabled account");
    }
    return std::move(reader.list);
}

}  // namespace aza
