#include "core/config/web_address.hpp"

#include <algorithm>
#include <charconv>

#include "core/base/fault.hpp"

namespace aza {
namespace {

constexpr std::size_t longest_web_address = 1024;

bool is_alphanumeric_or(std::string_view text, std::string_view others) {
    return std::all_of(text.begin(), text.end(), [&](char letter) {
        return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
               (letter >= '0' && letter <= '9') || others.find(letter) != std::string_view::npos;
    });
}

int web_port(std::string_view text) {
    int port = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), port);
    if (error != std::errc() || end != text.data() + text.size() || port < 1 || port > 65535) {
        throw BadInput("must have a port from 1 to 65535");
    }
    return port;
}

}  // namespace

WebAddress parse_web_address(std::string_view text) {
    WebAddress address{.https = text.starts_with("https://")};
    if (!address.https && !text.starts_with("http://")) {
        throw BadInput("must start with https://");
    }
    if (text.size() > longest_web_address) {
        throw BadInput("must not be longer than " + std::to_string(longest_web_address) + " characters");
    }
    if (!is_alphanumeric_or(text, "-._~:/?@!$&()+,;=%")) {
        throw BadInput("must hold no #, *, space, quotation mark or letter outside ASCII");
    }
    text.remove_prefix(text.find("//") + 2);
    const std::string_view authority = text.substr(0, text.find_first_of("/?"));
    const std::size_t colon = authority.find(':');
    address.host = authority.substr(0, colon);
    if (address.host.empty() || !is_alphanumeric_or(authority, "-.:")) {
        throw BadInput("must name a host, without a user name or password");
    }
    address.port = colon != std::string_view::npos ? web_port(authority.substr(colon + 1))
                   : address.https                 ? 443
                                                   : 80;
    if (!address.https && address.host != "localhost" && address.host != "127.0.0.1") {
        throw BadInput("must start with https://, except on localhost and 127.0.0.1");
    }
    text.remove_prefix(authority.size());
    address.path = text.substr(0, text.find('?'));
    address.has_query = address.path.size() != text.size();
    return address;
}

WebAddress parse_issuer_address(std::string_view text) {
    WebAddress address = parse_web_address(text);
    if (address.has_query || !is_alphanumeric_or(address.path, "-._~/") ||
        address.path.find("//") != std::string::npos) {
        throw BadInput("must have no query, and a path of plain words at most");
    }
    if (address.path.ends_with('/')) {
        address.path.pop_back();
    }
    return address;
}

}  // namespace aza
