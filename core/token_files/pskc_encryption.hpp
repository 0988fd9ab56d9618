// RFC 6030, section 6: AES-CBC with an HMAC, under a shared key or a PBKDF2 passphrase, through libcrypto.
//
// Guarantee: a value is decrypted only after its MAC has passed.
#pragma once

#include <optional>

#include "core/token_files/token_file.hpp"
#include "core/token_files/token_list.hpp"
#include "core/token_files/xml_tree.hpp"

namespace aza {

constexpr int pbkdf2_iteration_limit = 5'000'000;

class PskcDecryptor {
public:
    PskcDecryptor(const XmlElement& container, const AskTransportSecret& ask, const TokenList& list)
        : container_(container), ask_(ask), list_(list) {}

    /// `value` holds an EncryptedValue and its ValueMAC. The first call asks for the key or passphrase.
    Secret decrypt(const XmlElement& value);

private:
    struct Ciphertext {
        std::size_t key_size = 0;
        /// Behind the initialisation vector.
        Secret bytes;
    };

    [[nodiscard]] Ciphertext ciphertext_of(const XmlElement& encrypted) const;
    [[nodiscard]] Secret derive_key(const XmlElement& derived, std::size_t size) const;
    void find_keys(std::size_t key_size);
    [[nodiscard]] Secret plaintext_of(const Ciphertext& ciphertext) const;
    [[noreturn]] void refuse_key() const;

    const XmlElement& container_;
    const AskTransportSecret& ask_;
    const TokenList& list_;
    Secret key_;
    Secret mac_key_;
    bool key_proved_ = false;
};

/// White space is skipped, and padding may be missing.
std::optional<Secret> secret_from_base64(std::string_view text);
/// Nothing unless the whole text is one.
std::optional<int> whole_number(std::string_view text);

}  // namespace aza
