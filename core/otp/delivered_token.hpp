#pragma once

#include <string>
#include <string_view>

#include "core/crypto/unicode.hpp"
#include "core/otp/totp.hpp"

namespace aza::otp {

/// A hardware token as its vendor's file describes it.
struct DeliveredToken {
    /// As printed on it, with any leading zeros.
    std::string serial;
    /// With the manufacturer. May be empty.
    std::string model;
    Authenticator authenticator;
    Seconds drift{0};
};

/// What tells serials apart: neither case nor spaces nor dashes do.
inline std::string serial_key(std::string_view serial) {
    return std::string(crypto::compact_code(serial).view());
}

inline const char* hash_name(Hash hash) {
    return hash == Hash::sha1 ? "SHA1" : hash == Hash::sha256 ? "SHA256" : "SHA512";
}

}  // namespace aza::otp
