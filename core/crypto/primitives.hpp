// Thin, typed calls into libsodium. Bytes that are no secret travel as std::string.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "core/crypto/secret.hpp"

namespace aza::crypto {

constexpr std::size_t key_size = 32;
constexpr std::size_t salt_size = 16;

/// The work of one Argon2id.
struct Cost {
    std::uint32_t passes = 2;
    std::uint32_t memory_kib = 64 * 1024;
    bool operator==(const Cost&) const = default;
};

Secret random_secret(std::size_t size);
std::string random_bytes(std::size_t size);

/// A key from a password. Throws Fault (out_of_memory) when the memory is not to be had.
Secret argon2id(const Secret& password, std::string_view salt, Cost cost);

/// The numbered subkey of a master key, by crypto_kdf.
Secret subkey(const Secret& master, std::uint64_t number);

/// Keyed BLAKE2b over the parts, each behind its length so that no two lists hash alike.
std::string keyed_hash(const Secret& key, std::initializer_list<std::string_view> parts);
/// The same hash, for a result that is itself a key.
Secret keyed_secret(const Secret& key, std::initializer_list<std::string_view> parts);

Secret sha256(std::string_view bytes);

/// crypto_secretbox under a fresh nonce, which leads the result.
std::string seal(const Secret& key, const Secret& plaintext);
/// Nothing if the key is wrong or a bit has changed.
std::optional<Secret> unseal(const Secret& key, std::string_view sealed);

/// Takes the same time wherever two strings of one size differ.
bool same(std::string_view left, std::string_view right);

/// Lower case.
std::string to_hex(std::string_view bytes);
Secret to_hex(const Secret& bytes);
std::optional<std::string> from_hex(std::string_view text);

}  // namespace aza::crypto
