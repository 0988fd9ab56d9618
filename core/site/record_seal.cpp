// A document is no Secret, so libsodium is called directly: guarded pages for each would slow a scan
// manyfold.
#include "core/site/record_seal.hpp"

#include <sodium.h>

#include <vector>

namespace aza {
namespace {

constexpr std::size_t hashed_key_size = 2 * crypto::key_size;
constexpr std::size_t seal_nonce_size = crypto_secretbox_NONCEBYTES;
constexpr std::size_t seal_overhead = seal_nonce_size + crypto_secretbox_MACBYTES;
constexpr int seal_encoding = sodium_base64_VARIANT_ORIGINAL;

}  // namespace

bool RecordSeal::hides(std::string_view key) {
    return key.size() == hashed_key_size &&
           key.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

std::string RecordSeal::stored_key(std::string_view kind, std::string_view key) const {
    return hides(key) ? crypto::to_hex(crypto::keyed_hash(name_key_, {kind, key})) : std::string(key);
}

std::string RecordSeal::stored_body(std::string_view key, std::string_view body) const {
    const std::string plaintext = std::string(hides(key) ? key : "").append(body);
    std::vector<unsigned char> box(seal_overhead + plaintext.size());
    randombytes_buf(box.data(), seal_nonce_size);
    crypto_secretbox_easy(box.data() + seal_nonce_size,
                          reinterpret_cast<const unsigned char*>(plaintext.data()), plaintext.size(),
                          box.data(), body_key_.data());
    std::string text(sodium_base64_encoded_len(box.size(), seal_encoding) - 1, '\0');
    sodium_bin2base64(text.data(), text.size() + 1, box.data(), box.size(), seal_encoding);
    return text;
}

std::optional<OpenRecord> RecordSeal::open(std::string_view stored_key, std::string_view stored_body) const {
    const std::size_t key_size = hides(stored_key) ? hashed_key_size : 0;
    std::vector<unsigned char> box(stored_body.size() + 1);
    std::size_t size = 0;
    if (sodium_base642bin(box.data(), box.size(), stored_body.data(), stored_body.size(), nullptr, &size,
                          nullptr, seal_encoding) != 0 ||
        size < seal_overhead + key_size) {
        return std::nullopt;
    }
    std::string plaintext(size - seal_overhead, '\0');
    if (crypto_secretbox_open_easy(reinterpret_cast<unsigned char*>(plaintext.data()),
                                   box.data() + seal_nonce_size, size - seal_nonce_size, box.data(),
                                   body_key_.data()) != 0) {
        return std::nullopt;
    }
    return OpenRecord{key_size > 0 ? plaintext.substr(0, key_size) : std::string(stored_key),
                      plaintext.substr(key_size)};
}

}  // namespace aza
