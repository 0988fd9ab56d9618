// libmicrohttpd, in the caller's thread, with the limits on a request's size, time and number.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "app/sso/message.hpp"
#include "core/base/descriptor.hpp"
#include "core/crypto/secret.hpp"

namespace aza::sso {

/// In PEM. Both are empty for plain HTTP.
struct TlsIdentity {
    std::string certificate;
    Secret key;
};

class HttpServer {
public:
    /// A connection carries one request, and is cut this long after it was accepted.
    static constexpr std::chrono::seconds connection_lifetime{10};
    /// For the request line and the headers, among other things.
    static constexpr std::size_t memory_per_connection = 32 * 1024;
    static constexpr unsigned most_connections = 512;
    static constexpr unsigned most_connections_per_address = 64;
    static constexpr int requests_a_second_per_address = 300;

    using Handler = std::function<Response(const Request&)>;

    /// `tls` must outlive it. Throws BadInput if that cannot be used.
    HttpServer(Descriptor listener, const TlsIdentity& tls, Handler handler);
    ~HttpServer();

    /// Returns when it has done some work, on a signal, or after `wait`.
    void serve(std::chrono::milliseconds wait);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace aza::sso
