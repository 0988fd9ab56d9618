#pragma once

#include <optional>
#include <string_view>

#include "core/signin/reply.hpp"

namespace aza {

/// Why a new password is refused, or nothing when it will do.
std::optional<Reason> password_objection(const Secret& password, const Person& person,
                                         std::string_view issuer);

}  // namespace aza
