#include "app/sso/http_server.hpp"

#include <fcntl.h>
#include <microhttpd.h>
#include <netdb.h>

#include <algorithm>
#include <array>

#include "app/sso/journal.hpp"
#include "core/base/fault.hpp"

namespace aza::sso {
namespace {

using Monotonic = std::chrono::steady_clock;

std::string peer_address(MHD_Connection* connection) {
    std::array<char, NI_MAXHOST> text{};
    const auto* info = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    ::getnameinfo(info->client_addr,
                  info->client_addr->sa_family == AF_INET ? sizeof(sockaddr_in) : sizeof(sockaddr_in6),
                  text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
    return text.data();
}

MHD_Result collect_header(void* request, MHD_ValueKind /*kind*/, const char* name, const char* value) {
    std::string lower = name;
    std::transform(lower.begin(), lower.end(), lower.begin(), [](char letter) {
        return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    });
    static_cast<Request*>(request)->headers.emplace(std::move(lower), value == nullptr ? "" : value);
    return MHD_YES;
}

MHD_Result send_response(MHD_Connection* connection, Response response) {
    const std::unique_ptr<MHD_Response, decltype(&MHD_destroy_response)> answer(
        MHD_create_response_from_buffer(response.body.size(), response.body.data(), MHD_RESPMEM_MUST_COPY),
        MHD_destroy_response);
    response.headers["Connection"] = "close";
    for (const auto& [name, value] : response.headers) {
        if (!answer || MHD_add_response_header(answer.get(), name.c_str(), value.c_str()) != MHD_YES) {
            return MHD_NO;
        }
    }
    return MHD_queue_response(connection, response.status, answer.get());
}

}  // namespace

struct HttpServer::State {
    struct Connection {
        Monotonic::time_point deadline;
        Request request;
    };

    Handler handler;
    std::map<MHD_Connection*, Connection> connections;
    Monotonic::time_point second_began;
    std::map<std::string, int> requests_this_second;
    MHD_Daemon* daemon = nullptr;

    bool within_rate(MHD_Connection* connection) {
        if (const auto now = Monotonic::now(); now - second_began >= std::chrono::seconds{1}) {
            second_began = now;
            requests_this_second.clear();
        }
        return ++requests_this_second[peer_address(connection)] <= requests_a_second_per_address;
    }

    static void on_connection(void* state, MHD_Connection* connection, void** /*context*/,
                              MHD_ConnectionNotificationCode event) {
        auto& connections = static_cast<State*>(state)->connections;
        if (event == MHD_CONNECTION_NOTIFY_STARTED) {
            connections[connection] = {Monotonic::now() + connection_lifetime};
        } else {
            connections.erase(connection);
        }
    }

    /// The library's own decoding of the query would pass over what has to be refused.
    static void* on_target(void* state, const char* target, MHD_Connection* connection) {
        static_cast<State*>(state)->connections[connection].request = {.target =
                                                                           target == nullptr ? "" : target};
        return nullptr;
    }

    /// Called for the headers, for each piece of the body, and at the end.
    static MHD_Result on_request(void* state, MHD_Connection* connection, const char* /*path*/,
                                 const char* method, const char* /*version*/, const char* piece,
                                 std::size_t* size, void** begun) try {
        State& self = *static_cast<State*>(state);
        Request& request = self.connections.at(connection).request;
        if (*begun == nullptr) {
            *begun = &request;
            request.method = method;
            MHD_get_connection_values(connection, MHD_HEADER_KIND, collect_header, &request);
            return MHD_YES;
        }
        if (*size > 0) {
            // One byte too many is enough for the refusal, and the deadline ends an endless body.
            request.body.append(piece, std::min(*size, Request::longest_body + 1 - request.body.size()));
            *size = 0;
            return MHD_YES;
        }
        return send_response(connection, self.within_rate(connection)
                                             ? self.handler(request)
                                             : Response{429, {{"Retry-After", "1"}}});
    } catch (const std::exception& error) {
        log_trouble(error.what());
        return MHD_NO;
    }
};

HttpServer::HttpServer(Descriptor listener, const TlsIdentity& tls, Handler handler)
    : state_(std::make_unique<State>(State{std::move(handler)})) {
    const bool with_tls = !tls.certificate.empty();
    std::array<MHD_OptionItem, 4> tls_options{};
    if (with_tls) {
        tls_options = {{{MHD_OPTION_HTTPS_MEM_CERT, 0, const_cast<char*>(tls.certificate.c_str())},
                        {MHD_OPTION_HTTPS_MEM_KEY, 0, const_cast<char*>(tls.key.c_str())},
                        {MHD_OPTION_HTTPS_PRIORITIES, 0,
                         const_cast<char*>("NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2:-RSA")},
                        {MHD_OPTION_END, 0, nullptr}}};
    }
    // The library closes the socket that it is given.
    state_->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | (with_tls ? MHD_USE_TLS : 0), 0, nullptr, nullptr, &State::on_request, state_.get(),
        MHD_OPTION_LISTEN_SOCKET, ::fcntl(listener.get(), F_DUPFD_CLOEXEC, 0),              //
        MHD_OPTION_NOTIFY_CONNECTION, &State::on_connection, state_.get(),                  //
        MHD_OPTION_URI_LOG_CALLBACK, &State::on_target, state_.get(),                       //
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, memory_per_connection,                          //
        MHD_OPTION_CONNECTION_LIMIT, most_connections,                                      //
        MHD_OPTION_PER_IP_CONNECTION_LIMIT, most_connections_per_address,                   //
        MHD_OPTION_CONNECTION_TIMEOUT, static_cast<unsigned>(connection_lifetime.count()),  //
        MHD_OPTION_ARRAY, tls_options.data(), MHD_OPTION_END);
    if (state_->daemon == nullptr && with_tls) {
        throw BadInput(
            "--tls-certificate and --tls-key must be PEM files that belong together, with no passphrase");
    }
    if (state_->daemon == nullptr) {
        throw std::runtime_error("the HTTP server does not start");
    }
}

HttpServer::~HttpServer() {
    MHD_stop_daemon(state_->daemon);
}

void HttpServer::serve(std::chrono::milliseconds wait) {
    if (MHD_run_wait(state_->daemon, static_cast<std::int32_t>(wait.count())) != MHD_YES) {
        throw std::runtime_error("the HTTP server has failed");
    }
    // The library's time-out starts anew with each byte, so it never ends a request that trickles in.
    const auto now = Monotonic::now();
    for (const auto& [connection, each] : state_->connections) {
        if (now >= each.deadline) {
            ::shutdown(MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd,
                       SHUT_RDWR);
        }
    }
}

}  // namespace aza::sso
