// The desktop app XORed its TOTP secret with a digest, in one of several ways that its file does not name.
#pragma once

#include <vector>

#include "core/accounts/vault.hpp"

namespace aza {

/// The distinct ways in which the desktop app may have received this password: NFC, NFD, or as typed.
std::vector<Secret> password_spellings(const Secret& password);

/// Every secret that an imported vault may stand for. `spelling` is the one that bcrypt accepted.
std::vector<otp::Authenticator> legacy_readings(const Vault& vault, const Secret& spelling);

}  // namespace aza
