// The desktop app's password hash. It is only ever checked, never made.
#pragma once

#include <optional>
#include <string_view>

#include "core/crypto/secret.hpp"

namespace aza::crypto {

/// bcrypt ignores what follows this many bytes of a password.
constexpr std::size_t bcrypt_reach = 72;

/// Nothing when the text is not a bcrypt hash.
std::optional<int> bcrypt_cost(std::string_view hash);
bool bcrypt_matches(const Secret& password, const Secret& hash);
/// Takes as long as one check at this cost.
void imitate_bcrypt(int cost);

}  // namespace aza::crypto
