#pragma once

#include <string_view>

#include "core/token_files/token_list.hpp"

namespace aza {

/// Entra's CSV, which has a header and Base32 seeds, or privacyIDEA's, which has none and hex seeds.
void read_token_csv(std::string_view text, TokenList& list);

}  // namespace aza
