#include "core/accounts/legacy_secret.hpp"

#include <algorithm>

#include "core/crypto/unicode.hpp"
#include "core/otp/base32.hpp"

namespace aza {
namespace {

/// 80 bits, the least that authenticator apps have been given.
constexpr std::size_t shortest_legacy_secret = 10;

Secret xor_with(const Secret& bytes, const Secret& key) {
    Secret result = bytes.clone();
    for (std::size_t index = 0; index < result.size(); ++index) {
        result.data()[index] ^= key.data()[index % key.size()];
    }
    return result;
}

}  // namespace

std::vector<Secret> password_spellings(const Secret& password) {
    std::vector<Secret> spellings;
    const auto add = [&](Secret spelling) {
        if (std::none_of(spellings.begin(), spellings.end(),
                         [&](const Secret& other) { return other.equals(spelling.view()); })) {
            spellings.push_back(std::move(spelling));
        }
    };
    add(crypto::normalized(password.view(), crypto::Form::composed));
    add(crypto::normalized(password.view(), crypto::Form::decomposed));
    add(password.clone());
    return spellings;
}

std::vector<otp::Authenticator> legacy_readings(const Vault& vault, const Secret& spelling) {
    const Secret digest = crypto::sha256(spelling.view());
    const Secret digest_text = crypto::to_hex(digest);
    const Secret bcrypt_digest = crypto::sha256(vault.legacy_password_hash.view());

    std::vector<otp::Authenticator> readings;
    for (const Secret* key : {&digest, &digest_text, &bcrypt_digest}) {
        Secret plaintext = xor_with(vault.legacy_secret, *key);
        std::optional<Secret> decoded = otp::from_base32(plaintext.view());
        if (decoded && decoded->size() >= shortest_legacy_secret) {
            readings.push_back({std::move(*decoded)});
        }
        if (plaintext.size() == otp::secret_size) {
            readings.push_back({std::move(plaintext)});
        }
    }
    return readings;
}

}  // namespace aza
