#pragma once

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

enum class Plaintext { text, raw };
enum class XorKey { digest, digest_text, bcrypt_digest, unknown };

/// Imports Anna as the desktop app might have stored her, at bcrypt's lowest cost, and fills in the phone.
void import_anna(Practice& practice, Plaintext plaintext, XorKey key,
                 const std::string& password = right_password);

}  // namespace aza::test::rules
