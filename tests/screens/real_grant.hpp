#pragma once

#include "core/signin/reply.hpp"

namespace aza::test {

/// From a sign-in on a store of its own, since only the gate can make one.
Grant real_grant(const std::string& user_id = "anna.simic", bool resumed = false);

}  // namespace aza::test
