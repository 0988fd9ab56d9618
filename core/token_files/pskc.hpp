// The Portable Symmetric Key Container of RFC 6030.
#pragma once

#include <string_view>

#include "core/token_files/token_file.hpp"
#include "core/token_files/token_list.hpp"

namespace aza {

void read_pskc(std::string_view text, const AskTransportSecret& ask, TokenList& list);

}  // namespace aza
