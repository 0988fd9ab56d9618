#pragma once

#include "app/kiosk/ui/list.hpp"
#include "core/admin/administration.hpp"

namespace aza::kiosk::admin {

/// An audit entry as a plain sentence, with its local time, its terminal and the circumstances below it.
/// Words that a later release wrote are shown as they are.
Row row_for(Language language, const AuditLine& line);

}  // namespace aza::kiosk::admin
