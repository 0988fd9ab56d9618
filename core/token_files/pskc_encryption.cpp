#include "core/token_files/pskc_encryption.hpp"

#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <sodium.h>

#include <charconv>
#include <memory>

#include "core/base/fault.hpp"
#include "core/crypto/primitives.hpp"

namespace aza {
namespace {

constexpr std::size_t aes_block = 16;

std::string_view uri_fragment(std::string_view uri) {
    return uri.substr(uri.rfind('#') + 1);
}

/// Null for any other algorithm.
const EVP_MD* hmac_digest(std::string_view uri) {
    const std::string_view name = uri_fragment(uri);
    return name == "hmac-sha1"     ? EVP_sha1()
           : name == "hmac-sha224" ? EVP_sha224()
           : name == "hmac-sha256" ? EVP_sha256()
           : name == "hmac-sha384" ? EVP_sha384()
           : name == "hmac-sha512" ? EVP_sha512()
                                   : nullptr;
}

void require_libcrypto(bool succeeded) {
    if (!succeeded) {
        throw std::runtime_error("libcrypto cannot decrypt the token file");
    }
}

std::string hmac_of(const EVP_MD* digest, const Secret& key, const Secret& message) {
    std::string mac(static_cast<std::size_t>(EVP_MD_get_size(digest)), '\0');
    require_libcrypto(HMAC(digest, key.c_str(), static_cast<int>(key.size()), message.data(), message.size(),
                           reinterpret_cast<unsigned char*>(mac.data()), nullptr) != nullptr);
    return mac;
}

}  // namespace

std::optional<Secret> secret_from_base64(std::string_view text) {
    text = text.substr(0, text.find_last_not_of("= \t\n") + 1);
    Secret bytes(text.size());
    std::size_t size = 0;
    if (text.empty() || sodium_base642bin(bytes.data(), bytes.size(), text.data(), text.size(), " \t\r\n",
                                          &size, nullptr, sodium_base64_VARIANT_ORIGINAL_NO_PADDING) != 0) {
        return std::nullopt;
    }
    bytes.truncate(size);
    return bytes;
}

std::optional<int> whole_number(std::string_view text) {
    int number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

PskcDecryptor::Ciphertext PskcDecryptor::ciphertext_of(const XmlElement& encrypted) const {
    const std::string_view cipher = uri_fragment(encrypted.attribute_at({"EncryptionMethod"}, "Algorithm"));
    const std::size_t key_size = cipher == "aes128-cbc"   ? 16
                                 : cipher == "aes192-cbc" ? 24
                                 : cipher == "aes256-cbc" ? 32
                                                          : 0;
    if (key_size == 0) {
        list_.refuse(encrypted.line, "the cipher is not AES-CBC; ask the vendor for a file in AES-128-CBC");
    }
    std::optional<Secret> bytes = secret_from_base64(encrypted.text_at({"CipherData", "CipherValue"}));
    if (!bytes || bytes->size() < 2 * aes_block || bytes->size() % aes_block != 0) {
        list_.refuse(encrypted.line, "an encrypted value is damaged");
    }
    return {key_size, std::move(*bytes)};
}

Secret PskcDecryptor::derive_key(const XmlElement& derived, std::size_t size) const {
    const XmlElement* parameters = derived.find({"KeyDerivationMethod", "PBKDF2-params"});
    if (parameters == nullptr) {
        list_.refuse(derived.line, "the key is derived by another method than PBKDF2");
    }
    const std::optional<Secret> salt = secret_from_base64(parameters->text_at({"Salt", "Specified"}));
    const int iterations = whole_number(parameters->text_at({"IterationCount"})).value_or(0);
    // python-pskc names it in the element's text.
    const std::string_view stated = parameters->attribute_at({"PRF"}, "Algorithm");
    const std::string_view function = stated.empty() ? parameters->text_at({"PRF"}) : stated;
    const EVP_MD* digest = function.empty() ? EVP_sha1() : hmac_digest(function);
    if (!salt || digest == nullptr || iterations < 1 || iterations > pbkdf2_iteration_limit) {
        list_.refuse(parameters->line, "PBKDF2 needs a salt, an HMAC with SHA-1 or SHA-2, and 1 to " +
                                           std::to_string(pbkdf2_iteration_limit) + " iterations");
    }
    const Secret passphrase = ask_(TransportSecret::passphrase);
    Secret key(size);
    require_libcrypto(PKCS5_PBKDF2_HMAC(passphrase.c_str(), static_cast<int>(passphrase.size()), salt->data(),
                                        static_cast<int>(salt->size()), iterations, digest,
                                        static_cast<int>(size), key.data()) == 1);
    return key;
}

void PskcDecryptor::find_keys(std::size_t key_size) {
    if (const XmlElement* derived = container_.find({"EncryptionKey", "DerivedKey"})) {
        key_ = derive_key(*derived, key_size);
    } else {
        key_ = secret_from_hex(ask_(TransportSecret::key_in_hex).view()).value_or(Secret());
        if (key_.size() != key_size) {
            throw BadInput("the key is wrong: " + list_.file() + " needs one of " +
                           std::to_string(2 * key_size) + " hex digits; no token was imported");
        }
    }
    // Files from before the RFC have no key for the MAC, and use the one for the cipher.
    const XmlElement* mac_key = container_.find({"MACMethod", "MACKey"});
    mac_key_ = mac_key != nullptr ? plaintext_of(ciphertext_of(*mac_key)) : key_.clone();
}

Secret PskcDecryptor::plaintext_of(const Ciphertext& ciphertext) const {
    if (ciphertext.key_size != key_.size()) {
        throw BadInput(list_.file() + " mixes ciphers, which one key cannot open");
    }
    const EVP_CIPHER* cipher = key_.size() == 16   ? EVP_aes_128_cbc()
                               : key_.size() == 24 ? EVP_aes_192_cbc()
                                                   : EVP_aes_256_cbc();
    const std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> context(EVP_CIPHER_CTX_new(),
                                                                                  EVP_CIPHER_CTX_free);
    const std::size_t size = ciphertext.bytes.size() - aes_block;
    Secret plain(size + aes_block);
    int written = 0;
    require_libcrypto(
        context &&
        EVP_DecryptInit_ex(context.get(), cipher, nullptr, key_.data(), ciphertext.bytes.data()) == 1 &&
        EVP_CIPHER_CTX_set_padding(context.get(), 0) == 1 &&
        EVP_DecryptUpdate(context.get(), plain.data(), &written, ciphertext.bytes.data() + aes_block,
                          static_cast<int>(size)) == 1);
    // XML Encryption fixes only the last byte of the padding, so libcrypto's own check is too strict.
    const std::size_t padding = plain.data()[size - 1];
    if (padding == 0 || padding > aes_block) {
        refuse_key();
    }
    plain.truncate(size - padding);
    return plain;
}

void PskcDecryptor::refuse_key() const {
    const bool derived = container_.find({"EncryptionKey", "DerivedKey"}) != nullptr;
    throw BadInput(std::string(derived ? "the passphrase" : "the key") + " is wrong, or " + list_.file() +
                   " is damaged; no token was imported");
}

Secret PskcDecryptor::decrypt(const XmlElement& value) {
    if (container_.find({"EncryptionKey", "X509Data"}) != nullptr) {
        list_.refuse(value.line,
                     "the file is encrypted for a certificate; ask the vendor for a key or a passphrase");
    }
    const Ciphertext ciphertext = ciphertext_of(*value.find({"EncryptedValue"}));
    const EVP_MD* digest = hmac_digest(container_.attribute_at({"MACMethod"}, "Algorithm"));
    const std::optional<Secret> mac = secret_from_base64(value.text_at({"ValueMAC"}));
    if (digest == nullptr || !mac) {
        list_.refuse(value.line, "an encrypted value has no HMAC, so a wrong key could not be noticed");
    }
    if (key_.empty()) {
        find_keys(ciphertext.key_size);
    }
    if (!mac->equals(hmac_of(digest, mac_key_, ciphertext.bytes))) {
        if (key_proved_) {
            list_.refuse(value.line, "a value fails its MAC: the file was damaged or edited");
        }
        refuse_key();
    }
    key_proved_ = true;
    return plaintext_of(ciphertext);
}

}  // namespace aza
