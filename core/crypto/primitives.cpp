#include "core/crypto/primitives.hpp"

#include <sodium.h>

#include <array>
#include <stdexcept>

#include "core/base/fault.hpp"

namespace aza::crypto {
namespace {

const unsigned char* bytes_of(std::string_view text) {
    return reinterpret_cast<const unsigned char*>(text.data());
}

unsigned char* writable(std::string& text) {
    return reinterpret_cast<unsigned char*>(text.data());
}

void require_size(std::size_t size, std::size_t expected) {
    if (size != expected) {
        throw std::invalid_argument("a key or salt has the wrong size");
    }
}

void hash_parts(const Secret& key, std::initializer_list<std::string_view> parts, unsigned char* result) {
    require_size(key.size(), key_size);
    crypto_generichash_state state;
    crypto_generichash_init(&state, key.data(), key.size(), key_size);
    for (const std::string_view part : parts) {
        std::array<unsigned char, 8> length{};
        for (std::size_t index = 0; index < length.size(); ++index) {
            length[index] = static_cast<unsigned char>(std::uint64_t{part.size()} >> (8 * index));
        }
        crypto_generichash_update(&state, length.data(), length.size());
        crypto_generichash_update(&state, bytes_of(part), part.size());
    }
    crypto_generichash_final(&state, result, key_size);
    sodium_memzero(&state, sizeof state);
}

}  // namespace

Secret random_secret(std::size_t size) {
    Secret secret(size);
    randombytes_buf(secret.data(), size);
    return secret;
}

std::string random_bytes(std::size_t size) {
    start_cryptography();
    std::string bytes(size, '\0');
    randombytes_buf(bytes.data(), size);
    return bytes;
}

Secret argon2id(const Secret& password, std::string_view salt, Cost cost) {
    require_size(salt.size(), salt_size);
    Secret key(key_size);
    if (crypto_pwhash(key.data(), key.size(), password.c_str(), password.size(), bytes_of(salt), cost.passes,
                      std::size_t{cost.memory_kib} * 1024, crypto_pwhash_ALG_ARGON2ID13) != 0) {
        throw Fault(Fault::Kind::out_of_memory,
                    "there is too little free memory for Argon2id, which needs " +
                        std::to_string((std::uint64_t{cost.memory_kib} + 1023) / 1024) + " MiB");
    }
    return key;
}

Secret subkey(const Secret& master, std::uint64_t number) {
    require_size(master.size(), key_size);
    Secret key(key_size);
    crypto_kdf_derive_from_key(key.data(), key.size(), number, "azakiosk", master.data());
    return key;
}

std::string keyed_hash(const Secret& key, std::initializer_list<std::string_view> parts) {
    std::string hash(key_size, '\0');
    hash_parts(key, parts, writable(hash));
    return hash;
}

Secret keyed_secret(const Secret& key, std::initializer_list<std::string_view> parts) {
    Secret hash(key_size);
    hash_parts(key, parts, hash.data());
    return hash;
}

Secret sha256(std::string_view bytes) {
    Secret digest(std::size_t{crypto_hash_sha256_BYTES});
    crypto_hash_sha256(digest.data(), bytes_of(bytes), bytes.size());
    return digest;
}

std::string seal(const Secret& key, const Secret& plaintext) {
    require_size(key.size(), key_size);
    std::string sealed = random_bytes(crypto_secretbox_NONCEBYTES);
    sealed.resize(crypto_secretbox_NONCEBYTES + crypto_secretbox_MACBYTES + plaintext.size());
    crypto_secretbox_easy(writable(sealed) + crypto_secretbox_NONCEBYTES, bytes_of(plaintext.view()),
                          plaintext.size(), bytes_of(sealed), key.data());
    return sealed;
}

std::optional<Secret> unseal(const Secret& key, std::string_view sealed) {
    require_size(key.size(), key_size);
    constexpr std::size_t nonce_size = crypto_secretbox_NONCEBYTES;
    if (sealed.size() < nonce_size + crypto_secretbox_MACBYTES) {
        return std::nullopt;
    }
    Secret plaintext(sealed.size() - nonce_size - crypto_secretbox_MACBYTES);
    if (crypto_secretbox_open_easy(plaintext.data(), bytes_of(sealed) + nonce_size,
                                   sealed.size() - nonce_size, bytes_of(sealed), key.data()) != 0) {
        return std::nullopt;
    }
    return plaintext;
}

bool same(std::string_view left, std::string_view right) {
    return left.size() == right.size() &&
           (left.empty() || sodium_memcmp(left.data(), right.data(), left.size()) == 0);
}

std::string to_hex(std::string_view bytes) {
    std::string text(2 * bytes.size(), '\0');
    sodium_bin2hex(text.data(), text.size() + 1, bytes_of(bytes), bytes.size());
    return text;
}

Secret to_hex(const Secret& bytes) {
    Secret text(2 * bytes.size());
    sodium_bin2hex(reinterpret_cast<char*>(text.data()), text.size() + 1, bytes.data(), bytes.size());
    return text;
}

std::optional<std::string> from_hex(std::string_view text) {
    std::string bytes(text.size() / 2, '\0');
    if (!text.empty() && sodium_hex2bin(writable(bytes), bytes.size(), text.data(), text.size(), nullptr,
                                        nullptr, nullptr) != 0) {
        return std::nullopt;
    }
    return bytes;
}

}  // namespace aza::crypto
