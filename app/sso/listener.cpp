#include "app/sso/listener.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <memory>
#include <system_error>

#include "core/base/fault.hpp"

namespace aza::sso {
namespace {

bool is_loopback(const addrinfo& address) {
    if (address.ai_family == AF_INET) {
        return ntohl(reinterpret_cast<const sockaddr_in*>(address.ai_addr)->sin_addr.s_addr) >> 24U == 127;
    }
    return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(address.ai_addr)->sin6_addr);
}

}  // namespace

Descriptor listen_on(const std::string& place, bool with_tls) {
    const std::size_t colon = place.rfind(':');
    std::string host = place.substr(0, colon);
    const std::string port = colon == std::string::npos ? "" : place.substr(colon + 1);
    if (host.starts_with('[') && host.ends_with(']')) {
        host = host.substr(1, host.size() - 2);
    }
    const bool is_port = !port.empty() && port.size() <= 5 &&
                         port.find_first_not_of("0123456789") == std::string::npos && std::stoi(port) >= 1 &&
                         std::stoi(port) <= 65535;
    const addrinfo hints{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (!is_port ||
        ::getaddrinfo(host == "localhost" ? "127.0.0.1" : host.c_str(), port.c_str(), &hints, &found) != 0) {
        throw BadInput("--listen must be an IP address or localhost, and a port, as in 127.0.0.1:8400");
    }
    const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> address(found, ::freeaddrinfo);
    if (!with_tls && !is_loopback(*address)) {
        throw BadInput("without --tls-certificate and --tls-key, --listen must name a loopback address");
    }
    Descriptor socket(::socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    const int on = 1;
    if (!socket || ::setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        ::bind(socket.get(), address->ai_addr, address->ai_addrlen) != 0 ||
        ::listen(socket.get(), 128) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot listen on " + place);
    }
    return socket;
}

}  // namespace aza::sso
