#include "core/accounts/invitation_code.hpp"

#include <span>

#include "core/crypto/unicode.hpp"

namespace aza {

Secret new_invitation_code() {
    constexpr std::string_view alphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    Secret code = crypto::random_secret(12);
    for (unsigned char& byte : std::span(code.data(), code.size())) {
        byte = static_cast<unsigned char>(alphabet[byte % alphabet.size()]);
    }
    code.insert(8, "-");
    code.insert(4, "-");
    return code;
}

std::string invitation_hash(const SiteKey& key, const Secret& typed) {
    Secret code = crypto::compact_code(typed.view());
    for (unsigned char& character : std::span(code.data(), code.size())) {
        if (character == 'O') {
            character = '0';
        } else if (character == 'I' || character == 'L') {
            character = '1';
        }
    }
    return crypto::to_hex(crypto::keyed_hash(key.subkey(SiteKey::Purpose::invitation), {code.view()}));
}

}  // namespace aza
