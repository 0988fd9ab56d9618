#include "core/token_files/token_csv.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "core/base/fault.hpp"
#include "core/import/csv_rows.hpp"
#include "core/import/words.hpp"
#include "core/otp/base32.hpp"

namespace aza {
namespace {

constexpr std::size_t token_title_lines = 20;

enum class TokenColumn { serial, seed, period, manufacturer, model, digits, hash, type };

constexpr std::array<std::pair<std::string_view, TokenColumn>, 16> token_headings{{
    {"serialnumber", TokenColumn::serial},
    {"serial", TokenColumn::serial},
    {"secretkey", TokenColumn::seed},
    {"secret", TokenColumn::seed},
    {"timeinterval", TokenColumn::period},
    {"timeintervalinseconds", TokenColumn::period},
    {"timestep", TokenColumn::period},
    {"period", TokenColumn::period},
    {"manufacturer", TokenColumn::manufacturer},
    {"model", TokenColumn::model},
    {"digits", TokenColumn::digits},
    {"otplength", TokenColumn::digits},
    {"algorithm", TokenColumn::hash},
    {"hash", TokenColumn::hash},
    {"hashfunction", TokenColumn::hash},
    {"type", TokenColumn::type},
}};

struct TokenTable {
    char delimiter = ',';
    std::map<TokenColumn, std::size_t> columns;
    /// Empty for privacyIDEA's form.
    std::vector<std::string> header;
};

std::optional<TokenTable> table_with_header(const CsvRow& row, char delimiter, const TokenList& list) {
    TokenTable table{delimiter, {}, row.cells};
    bool twice = false;
    for (std::size_t index = 0; index < row.cells.size(); ++index) {
        const std::string words = plain_words(row.cells[index], "");
        for (const auto& [heading, column] : token_headings) {
            twice = (heading == words && !table.columns.emplace(column, index).second) || twice;
        }
    }
    if (!table.columns.contains(TokenColumn::serial) || !table.columns.contains(TokenColumn::seed)) {
        return std::nullopt;
    }
    if (twice) {
        list.refuse(row.line, "two columns of the header mean the same");
    }
    return table;
}

/// A row with a known type or a seed in its place starts the table, so that a faulty first token is refused
/// and not taken for a title.
std::optional<TokenTable> table_without_header(const CsvRow& row, char delimiter) {
    const std::vector<std::string>& cells = row.cells;
    const std::string word = cells.size() > 2 ? plain_words(cells[2], "") : "";
    const bool has_seed = cells.size() > 1 && cells[1].size() >= 20 && secret_from_hex(cells[1]);
    if (!has_seed && word != "totp" && word != "hotp" && word != "ocra" && word != "tan") {
        return std::nullopt;
    }
    using enum TokenColumn;
    return TokenTable{delimiter, {{serial, 0}, {seed, 1}, {type, 2}, {digits, 3}, {period, 4}, {hash, 5}}};
}

std::optional<TokenTable> table_starting_at(std::string_view content, std::size_t line,
                                            const TokenList& list) {
    for (const char delimiter : {',', ';', '\t', '|'}) {
        CsvRow row;
        try {
            read_csv_rows(content, delimiter, list.file(), line, [&](const CsvRow& found) { row = found; });
        } catch (const BadInput&) {
            continue;  // The wrong delimiter, or a title with quotes in it.
        }
        if (auto table = table_with_header(row, delimiter, list)) {
            return table;
        }
        if (auto table = table_without_header(row, delimiter)) {
            return table;
        }
    }
    return std::nullopt;
}

void add_token_row(const TokenTable& table, const CsvRow& row, TokenList& list) {
    const auto cell = [&](TokenColumn column) -> const std::string& {
        static const std::string absent;
        const auto found = table.columns.find(column);
        return found != table.columns.end() && found->second < row.cells.size() ? row.cells[found->second]
                                                                                : absent;
    };
    const bool entra = !table.header.empty();
    if (row.cells.size() > (entra ? table.header.size() : table.columns.size())) {
        list.refuse(row.line, "the row has too many cells; put a cell that holds the delimiter in quotes");
    }
    TokenEntry entry{.line = row.line,
                     .serial = cell(TokenColumn::serial),
                     .manufacturer = cell(TokenColumn::manufacturer),
                     .model = cell(TokenColumn::model),
                     .digits = cell(TokenColumn::digits),
                     .period = cell(TokenColumn::period),
                     .hash = cell(TokenColumn::hash)};
    if (!entra && cell(TokenColumn::type).empty()) {
        list.refuse(row.line, "the third cell must say TOTP, since a token without a type counts as HOTP");
    }
    if (!cell(TokenColumn::type).empty()) {
        list.require_totp(entry, cell(TokenColumn::type));
    }
    const std::string& text = cell(TokenColumn::seed);
    if (text.empty()) {
        list.refuse(row.line, "the seed is missing");
    }
    std::optional<Secret> seed =
        entra ? otp::from_base32(crypto::compact_code(text).view()) : secret_from_hex(text);
    if (!seed) {
        list.refuse(row.line, entra ? "the secret key is not Base32, which has only A to Z and 2 to 7"
                                    : "the seed is not in hex, or a spreadsheet has rounded it");
    }
    // Entra demands the interval, and a 60-second token that is taken for 30 would never work.
    if (entra && entry.period.empty()) {
        list.refuse(row.line, "the time interval is missing; it is 30 or 60 seconds");
    }
    // privacyIDEA tells the hash by the seed's length.
    if (!entra && entry.hash.empty()) {
        entry.hash = seed->size() == 32 ? "SHA256" : seed->size() == 64 ? "SHA512" : "SHA1";
    }
    entry.seed = std::move(*seed);
    list.add(std::move(entry));
}

/// Such a line is no title, and to pass over it would leave a token out.
bool may_hold_seed(std::string_view line) {
    constexpr std::size_t shortest_seed_text = 26;
    std::size_t run = 0;
    return std::any_of(line.begin(), line.end(), [&](unsigned char character) {
        run = std::isalnum(character) != 0 ? run + 1 : 0;
        return run >= shortest_seed_text;
    });
}

/// Empties the lines that start with '#', which may hold stray quotes.
std::string without_comment_lines(std::string_view text) {
    std::string kept;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        kept.append(without_outer_space(line).starts_with('#') ? "" : line) += '\n';
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return kept;
}

}  // namespace

void read_token_csv(std::string_view text, TokenList& list) {
    const std::string uncommented = without_comment_lines(text);
    text = uncommented;
    for (std::size_t line = 1, titles = 0; !text.empty() && titles <= token_title_lines; ++line) {
        const std::string_view content = text.substr(0, text.find('\n'));
        if (const std::optional<TokenTable> table = table_starting_at(content, line, list)) {
            read_csv_rows(text, table->delimiter, list.file(), line, [&](const CsvRow& row) {
                // The header comes again where two files were joined.
                if (row.cells != table->header) {
                    add_token_row(*table, row, list);
                }
            });
            return;
        }
        if (may_hold_seed(content)) {
            break;
        }
        titles += content.empty() ? 0 : 1;
        text.remove_prefix(content.size() + 1);
    }
    throw BadInput(list.file() +
                   " is no token file. It must be PSKC, a CSV file with the columns 'serial number', 'secret "
                   "key' and 'time interval', or rows of serial, hex seed, TOTP, digits and step");
}

}  // namespace aza
