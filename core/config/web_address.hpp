#pragma once

#include <string>
#include <string_view>

namespace aza {

/// An address that may receive a secret: https, or http on loopback.
struct WebAddress {
    bool https = true;
    std::string host;
    int port = 443;
    /// Empty, or from its first slash on.
    std::string path;
    bool has_query = false;
};

/// Takes only what can stand in a header unescaped. Throws BadInput, whose text continues "the address ...".
WebAddress parse_web_address(std::string_view text);
/// The same for an OpenID Connect issuer, which has no query. The path loses a final slash.
WebAddress parse_issuer_address(std::string_view text);

}  // namespace aza
