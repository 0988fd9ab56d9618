#pragma once

#include <optional>
#include <string_view>

#include "core/crypto/secret.hpp"

namespace aza::otp {

/// RFC 4648, without padding.
Secret to_base32(const Secret& bytes);
/// Takes upper case, padded or not. Nothing for any other character.
std::optional<Secret> from_base32(std::string_view text);

}  // namespace aza::otp
