#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace aza::sso {

/// Without padding, as JOSE and PKCE have it.
std::string base64url(std::string_view bytes);
std::optional<std::string> from_base64url(std::string_view text);
/// With padding, as HTTP Basic has it.
std::optional<std::string> from_base64(std::string_view text);

/// 256 random bits, as 43 characters that need no escaping anywhere.
std::string random_token();
/// SHA-256 in hex. Enough for a random token, which no one can guess.
std::string token_hash(std::string_view token);

/// A JWT in compact form, decoded but not verified.
struct SignedToken {
    std::string header;
    std::string payload;
    std::string signature;
    /// What the signature covers.
    std::string signed_text;
};
std::optional<SignedToken> split_token(std::string_view token);

}  // namespace aza::sso
