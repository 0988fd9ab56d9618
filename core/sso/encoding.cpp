#include "core/sso/encoding.hpp"

#include <sodium.h>

#include "core/crypto/primitives.hpp"

namespace aza::sso {
namespace {

std::optional<std::string> decode_base64(std::string_view text, int variant) {
    if (text.empty()) {
        return std::string();
    }
    std::string bytes(text.size(), '\0');
    std::size_t size = 0;
    if (sodium_base642bin(reinterpret_cast<unsigned char*>(bytes.data()), bytes.size(), text.data(),
                          text.size(), nullptr, &size, nullptr, variant) != 0) {
        return std::nullopt;
    }
    bytes.resize(size);
    return bytes;
}

}  // namespace

std::string base64url(std::string_view bytes) {
    constexpr int variant = sodium_base64_VARIANT_URLSAFE_NO_PADDING;
    std::string text(sodium_base64_encoded_len(bytes.size(), variant), '\0');
    sodium_bin2base64(text.data(), text.size(), reinterpret_cast<const unsigned char*>(bytes.data()),
                      bytes.size(), variant);
    text.pop_back();
    return text;
}

std::optional<std::string> from_base64url(std::string_view text) {
    return decode_base64(text, sodium_base64_VARIANT_URLSAFE_NO_PADDING);
}

std::optional<std::string> from_base64(std::string_view text) {
    return decode_base64(text, sodium_base64_VARIANT_ORIGINAL);
}

std::string random_token() {
    return base64url(crypto::random_bytes(32));
}

std::string token_hash(std::string_view token) {
    return crypto::to_hex(crypto::sha256(token).view());
}

std::optional<SignedToken> split_token(std::string_view token) {
    const std::size_t first = token.find('.');
    const std::size_t last = token.rfind('.');
    if (first == last) {
        return std::nullopt;
    }
    auto header = from_base64url(token.substr(0, first));
    auto payload = from_base64url(token.substr(first + 1, last - first - 1));
    auto signature = from_base64url(token.substr(last + 1));
    if (!header || !payload || !signature) {
        return std::nullopt;
    }
    return SignedToken{std::move(*header), std::move(*payload), std::move(*signature),
                       std::string(token.substr(0, last))};
}

}  // namespace aza::sso
