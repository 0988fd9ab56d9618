#include "core/audit/export.hpp"

#include <array>

#include "core/base/display_text.hpp"

namespace aza {
namespace {

std::array<std::pair<const char*, std::string_view>, 7> audit_text_fields(const AuditEntry& entry) {
    const AuditEvent& event = entry.event;
    return {{{"terminal", entry.terminal},
             {"account", event.account},
             {"action", event.action},
             {"method", event.method},
             {"outcome", event.outcome},
             {"detail", event.detail},
             {"mac", entry.mac}}};
}

void append_csv_cell(std::string& line, std::string_view text) {
    line += ",\"";
    bool may_start_cell = true;
    for (const char character : harmless_text(text)) {
        if (may_start_cell && std::string_view("=+-@").find(character) != std::string_view::npos) {
            line += '\'';
        }
        line.append(character == '"' ? 2 : 1, character);
        // A spreadsheet set to Swiss or German splits at semicolons, even inside these quotes.
        may_start_cell = character == ';' || (may_start_cell && (character == ' ' || character == '"'));
    }
    line += '"';
}

}  // namespace

std::string audit_csv_line(const AuditEntry& entry) {
    std::string line = std::to_string(entry.sequence) + "," + utc_text(entry.time);
    for (const auto& field : audit_text_fields(entry)) {
        append_csv_cell(line, field.second);
    }
    return line;
}

std::string audit_json_line(const AuditEntry& entry) {
    std::string line =
        R"({"sequence":)" + std::to_string(entry.sequence) + R"(,"time":")" + utc_text(entry.time) + '"';
    for (const auto& [name, text] : audit_text_fields(entry)) {
        line.append(",\"").append(name).append("\":").append(json_quoted(text));
    }
    return line + '}';
}

}  // namespace aza
