#include "tests/core/rules/legacy_profile.hpp"

#include <crypt.h>

#include "core/otp/base32.hpp"

namespace aza::test::rules {

void import_legacy(Practice& practice, const std::string& id, Plaintext plaintext, XorKey key,
                   const std::string& password) {
    practice.phone = {"GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ", {"A1B2C3D4", "0F0F0F0F", "12345678"}};
    LegacyProfile profile{.person = {id, "Anna"}, .totp_active = plaintext != Plaintext::none};
    profile.password_hash = crypt(password.substr(0, 72).c_str(), "$2b$04$abcdefghijklmnopqrstuu");
    for (const std::string& code : practice.phone.backup_codes) {
        profile.backup_codes.push_back(crypto::to_hex(crypto::sha256(code).view()));
    }

    Secret pad = crypto::sha256(key == XorKey::bcrypt_digest ? profile.password_hash
                                : key == XorKey::unknown     ? "an older password"
                                                             : password);
    if (key == XorKey::digest_text) {
        pad = crypto::to_hex(pad);
    }
    profile.encrypted_secret = plaintext == Plaintext::text ? practice.phone.secret : "12345678901234567890";
    for (std::size_t index = 0; index < profile.encrypted_secret.size(); ++index) {
        profile.encrypted_secret[index] =
            static_cast<char>(profile.encrypted_secret[index] ^ pad.view()[index]);
    }
    practice.admin().import_profile(profile);
}

}  // namespace aza::test::rules
