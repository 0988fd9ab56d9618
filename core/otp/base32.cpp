#include "core/otp/base32.hpp"

#include <liboath/oath.h>

#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

namespace aza::otp {

Secret to_base32(const Secret& bytes) {
    char* encoded = nullptr;
    std::size_t size = 0;
    if (oath_base32_encode(bytes.c_str(), bytes.size(), &encoded, &size) != OATH_OK) {
        throw std::bad_alloc();
    }
    const auto release = [size](char* text) {
        wipe(text, size);
        std::free(text);
    };
    const std::unique_ptr<char, decltype(release)> owner(encoded, release);
    return Secret(std::string_view(encoded, std::strcspn(encoded, "=")));
}

// Not oath_base32_decode, which frees a copy of its input without wiping it (seen in liboath 2.6.7).
std::optional<Secret> from_base32(std::string_view text) {
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    text = text.substr(0, text.find_last_not_of('=') + 1);
    Secret bytes(text.size() * 5 / 8);
    std::size_t written = 0;
    std::size_t pending = 0;
    unsigned pending_bits = 0;
    for (const char character : text) {
        const std::size_t value = alphabet.find(character);
        if (value == std::string_view::npos) {
            return std::nullopt;
        }
        pending = pending << 5U | value;
        pending_bits += 5;
        if (pending_bits >= 8) {
            pending_bits -= 8;
            bytes.data()[written++] = static_cast<unsigned char>(pending >> pending_bits);
        }
    }
    return bytes;
}

}  // namespace aza::otp
