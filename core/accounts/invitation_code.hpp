#pragma once

#include <string>

#include "core/site/site_key.hpp"

namespace aza {

/// 60 random bits as three groups of four, in an alphabet without I, L, O and U.
Secret new_invitation_code();
/// Ignores case, spaces and hyphens, and reads O as 0 and I or L as 1.
std::string invitation_hash(const SiteKey& key, const Secret& typed);

}  // namespace aza
