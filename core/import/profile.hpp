#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/accounts/directory.hpp"

namespace aza {

/// The desktop app's kg_diktat_user_profile.json. It names no user, so without `id` one is made from the
/// name. Throws BadInput with file, line and cause.
LegacyProfile parse_profile(std::string_view bytes, const std::string& file,
                            const std::optional<std::string>& id);

}  // namespace aza
