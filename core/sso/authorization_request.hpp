// The parameters of OpenID Connect Core, section 3.1.2.1, and of RFC 7636.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/time.hpp"

namespace aza::sso {

/// Of a query or a form: UTF-8 without control characters, and no name twice.
using Parameters = std::map<std::string, std::string, std::less<>>;

/// Empty if it is absent, which OAuth takes to be the same.
std::string parameter(const Parameters& parameters, std::string_view name);

/// An error that goes back to the client. Neither text ever holds anything from the request.
struct ProtocolError {
    const char* code;
    const char* description;
};

struct AuthorizationRequest {
    static constexpr std::size_t longest_nonce = 512;

    /// Set if the request fails whoever is signed in.
    std::optional<ProtocolError> error;
    std::string challenge;
    std::string nonce;
    std::string id_token_hint;
    std::optional<Seconds> max_age;
    /// prompt=none: the browser must not be shown a page.
    bool silent = false;
};

AuthorizationRequest parse_authorization_request(const Parameters& parameters);
bool verifier_matches(std::string_view verifier, std::string_view challenge);

}  // namespace aza::sso
