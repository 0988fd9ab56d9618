// Audit entries as lines for other programs, without their line ends.
#pragma once

#include <string>
#include <string_view>

#include "core/audit/entry.hpp"

namespace aza {

constexpr std::string_view audit_csv_header =
    "sequence,time,terminal,account,action,method,outcome,detail,mac";

/// No cell is a formula to a spreadsheet.
std::string audit_csv_line(const AuditEntry& entry);
std::string audit_json_line(const AuditEntry& entry);

}  // namespace aza
