#pragma once

#include <vector>

#include "core/crypto/secret.hpp"

namespace aza::otp {

constexpr std::size_t backup_code_count = 8;

/// Distinct codes of 8 upper-case hex characters.
std::vector<Secret> new_backup_codes();
/// SHA-256 in lower-case hex, of the code in upper case without spaces and hyphens.
Secret backup_code_hash(const Secret& typed);
std::vector<Secret> backup_code_hashes(const std::vector<Secret>& codes);
/// Empties the code's hash, if it is there. Every hash is compared, each in constant time.
bool spend_backup_code(std::vector<Secret>& hashes, const Secret& typed);
int unspent_backup_codes(const std::vector<Secret>& hashes);

}  // namespace aza::otp
