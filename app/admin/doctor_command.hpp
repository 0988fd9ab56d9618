// The parts of `doctor`, which `setup` runs too.
#pragma once

#include "app/admin/commands.hpp"
#include "app/common/findings.hpp"

namespace aza::admin {

/// Everything but `check_system_changes`.
Findings examine(Context& context);
void print_findings(const Findings& findings, bool json);
Status status_of(const Findings& findings);

}  // namespace aza::admin
