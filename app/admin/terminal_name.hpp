// Whether two terminals share a name, as after cloning a disk. They would share limits, tiles and audit
// entries.
#pragma once

#include "app/common/findings.hpp"
#include "core/site/site.hpp"

namespace aza::admin {

/// Notes in the store that the terminal's name belongs to this machine and folder. Returns the place that had
/// the name before, if that was another.
std::optional<std::string> claim_terminal_name(Site& site);

/// Claims the name, and warns if there are signs of another terminal that has it.
void check_terminal_name(Site& site, Findings& findings);

}  // namespace aza::admin
