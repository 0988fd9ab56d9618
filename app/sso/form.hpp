// application/x-www-form-urlencoded, which queries use too.
#pragma once

#include <optional>

#include "core/sso/authorization_request.hpp"

namespace aza::sso {

constexpr std::size_t most_parameters = 32;

/// Nothing for a broken escape, broken UTF-8 or a control character.
std::optional<std::string> decode_form_text(std::string_view text);
/// Nothing for the same, for a name that comes twice, and for too many.
std::optional<Parameters> parse_form(std::string_view text);
std::string format_form(const Parameters& parameters);

}  // namespace aza::sso
