#pragma once

#include <string>

#include "core/audit/verify.hpp"

namespace aza::admin {

/// What `audit verify` and `doctor` say of the log.
std::string describe_verdict(const AuditVerdict& verdict);

}  // namespace aza::admin
