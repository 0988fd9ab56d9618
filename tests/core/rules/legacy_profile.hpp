#pragma once

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

/// With `none` the profile has no second factor.
enum class Plaintext { text, raw, none };
enum class XorKey { digest, digest_text, bcrypt_digest, unknown };

/// Imports a profile as the desktop app might have stored it, at bcrypt's lowest cost, and fills in the
/// phone.
void import_legacy(Practice& practice, const std::string& id, Plaintext plaintext, XorKey key,
                   const std::string& password = right_password);

inline void import_anna(Practice& practice, Plaintext plaintext, XorKey key,
                        const std::string& password = right_password) {
    import_legacy(practice, "anna", plaintext, key, password);
}

}  // namespace aza::test::rules
