#include "core/store/postgres_dial.hpp"

#include <arpa/inet.h>
#include <libpq-fe.h>
#include <netdb.h>
#include <poll.h>

#include <array>
#include <future>
#include <list>
#include <sstream>
#include <thread>

#include "core/base/fault.hpp"

namespace aza {
namespace {

/// How long a host may try alone before the next one joins it.
constexpr std::chrono::milliseconds host_head_start{250};

std::vector<std::string> addresses_of_host(const std::string& name) {
    addrinfo wanted{};
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    std::vector<std::string> addresses;
    if (::getaddrinfo(name.c_str(), nullptr, &wanted, &found) == 0) {
        for (const addrinfo* item = found; item != nullptr; item = item->ai_next) {
            std::array<char, NI_MAXHOST> text{};
            if (::getnameinfo(item->ai_addr, item->ai_addrlen, text.data(), text.size(), nullptr, 0,
                              NI_NUMERICHOST) == 0) {
                addresses.emplace_back(text.data());
            }
        }
        ::freeaddrinfo(found);
    }
    return addresses;
}

bool needs_name_server(PostgresOptions& options) {
    const std::string& host = options["host"];
    in6_addr address{};
    return options["hostaddr"].empty() && !host.empty() && host[0] != '/' && host[0] != '@' &&
           ::inet_pton(AF_INET, host.c_str(), &address) != 1 &&
           ::inet_pton(AF_INET6, host.c_str(), &address) != 1;
}

class Dialer {
public:
    explicit Dialer(const PostgresOptions& options) {
        for (PostgresOptions& host : split_by_host(options)) {
            waiting_.push_back(std::move(host));
        }
        const bool several = waiting_.size() > 1;
        for (PostgresOptions& host : waiting_) {
            host["client_encoding"] = "UTF8";
            host.try_emplace("fallback_application_name", "aza-kiosk");
            host.try_emplace("target_session_attrs", several ? "read-write" : "any");
        }
    }

    PostgresHandle run(Deadline deadline) {
        Deadline next_start;
        for (auto now = Deadline::clock::now(); now < deadline; now = Deadline::clock::now()) {
            const bool idle = attempts_.empty() && lookups_.empty();
            if (idle && waiting_.empty()) {
                throw_unreachable(causes_);
            }
            if (!waiting_.empty() && (idle || now >= next_start)) {
                start_next();
                next_start = now + host_head_start;
            }
            if (collect_lookups()) {
                next_start = now;
            } else if (PostgresHandle connection = advance_attempts()) {
                return connection;
            }
        }
        throw_unreachable(causes_ + "no answer in time");
    }

private:
    struct Attempt {
        PostgresHandle connection;
        short awaited = POLLOUT;
    };
    struct Lookup {
        PostgresOptions host;
        std::future<std::vector<std::string>> addresses;
    };

    void start_next() {
        PostgresOptions host = std::move(waiting_.front());
        waiting_.pop_front();
        if (needs_name_server(host)) {
            // A look-up cannot be cancelled, so its thread owns all that it uses.
            std::packaged_task<std::vector<std::string>()> task(
                [name = host["host"]] { return addresses_of_host(name); });
            lookups_.push_back({std::move(host), task.get_future()});
            std::thread(std::move(task)).detach();
            return;
        }
        std::vector<const char*> keywords;
        std::vector<const char*> values;
        for (const auto& [keyword, value] : host) {
            keywords.push_back(keyword.c_str());
            values.push_back(value.c_str());
        }
        keywords.push_back(nullptr);
        values.push_back(nullptr);
        PostgresHandle connection(PQconnectStartParams(keywords.data(), values.data(), 0));
        if (PQstatus(connection.get()) == CONNECTION_BAD) {
            causes_ += PQerrorMessage(connection.get());
        } else {
            attempts_.push_back({std::move(connection)});
        }
    }

    /// True when a name was resolved, whose addresses are then next in line.
    bool collect_lookups() {
        return lookups_.remove_if([&](Lookup& lookup) {
            if (lookup.addresses.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
                return false;
            }
            const auto addresses = lookup.addresses.get();
            if (addresses.empty()) {
                causes_ += "the name " + lookup.host["host"] + " is unknown\n";
            }
            for (auto address = addresses.rbegin(); address != addresses.rend(); ++address) {
                lookup.host["hostaddr"] = *address;
                waiting_.push_front(lookup.host);
            }
            return true;
        }) > 0;
    }

    PostgresHandle advance_attempts() {
        std::vector<pollfd> sockets;
        for (const Attempt& attempt : attempts_) {
            sockets.push_back({PQsocket(attempt.connection.get()), attempt.awaited, 0});
        }
        ::poll(sockets.data(), sockets.size(), 5);
        auto attempt = attempts_.begin();
        for (const pollfd& socket : sockets) {
            const auto current = attempt++;
            if (socket.revents == 0) {
                continue;
            }
            const auto status = PQconnectPoll(current->connection.get());
            if (status == PGRES_POLLING_OK) {
                return std::move(current->connection);
            }
            current->awaited = status == PGRES_POLLING_READING ? POLLIN : POLLOUT;
            if (status == PGRES_POLLING_FAILED) {
                causes_ += PQerrorMessage(current->connection.get());
                attempts_.erase(current);
            }
        }
        return nullptr;
    }

    std::list<PostgresOptions> waiting_;
    std::list<Lookup> lookups_;
    std::list<Attempt> attempts_;
    std::string causes_;
};

}  // namespace

void ClosePostgres::operator()(pg_conn* connection) const {
    PQfinish(connection);
}

PostgresHandle dial_postgres(const PostgresOptions& options, Deadline deadline) {
    return Dialer(options).run(deadline);
}

void throw_unreachable(const std::string& cause) {
    std::string message = "cannot reach the database server:";
    std::istringstream words(cause);
    for (std::string word; words >> word;) {
        message += " " + word;
    }
    throw Fault(Fault::Kind::unreachable, message);
}

}  // namespace aza
