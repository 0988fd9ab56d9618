#include "core/store/postgres_dial.hpp"

#include <arpa/inet.h>
#include <libpq-fe.h>
#include <poll.h>

#include <algorithm>
#include <list>
#include <sstream>

#include "core/base/fault.hpp"
#include "core/store/host_names.hpp"

namespace aza {
namespace {

/// How long a host may try alone before the next one joins it.
constexpr std::chrono::milliseconds host_head_start{250};
/// The resolver gives each of up to three name servers 5 seconds, twice.
constexpr std::chrono::seconds first_lookup_patience{30};

PostgresHandle start_connecting(const PostgresOptions& options) {
    std::vector<const char*> keywords;
    std::vector<const char*> values;
    for (const auto& [keyword, value] : options) {
        keywords.push_back(keyword.c_str());
        values.push_back(value.c_str());
    }
    keywords.push_back(nullptr);
    values.push_back(nullptr);
    return PostgresHandle(PQconnectStartParams(keywords.data(), values.data(), 0));
}

/// With the hosts, and the kind of session, that a service file or libpq's variables add.
PostgresOptions with_service_and_environment(PostgresOptions options) {
    // libpq tells them only for a connection. With a value that it refuses, it stops before the network.
    PostgresOptions refused = options;
    refused["channel_binding"] = "refused";
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> merged(
        PQconninfo(start_connecting(refused).get()), PQconninfoFree);
    for (const PQconninfoOption* each = merged.get(); each != nullptr && each->keyword != nullptr; ++each) {
        const std::string keyword = each->keyword;
        if (each->val != nullptr && *each->val != '\0' &&
            (keyword == "host" || keyword == "hostaddr" || keyword == "port" ||
             keyword == "target_session_attrs")) {
            options[keyword] = each->val;
        }
    }
    return options;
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
        try {
            for (PostgresOptions& host : split_by_host(with_service_and_environment(options))) {
                waiting_.push_back(std::move(host));
            }
        } catch (const BadInput& error) {
            throw_unreachable(std::string("the service file or the environment ") + error.what());
        }
        for (PostgresOptions& host : waiting_) {
            host["client_encoding"] = "UTF8";
            host.try_emplace("fallback_application_name", "aza-kiosk");
            // A lone standby still serves lists and backups.
            if (std::string& wanted = host["target_session_attrs"];
                waiting_.size() > 1 && (wanted.empty() || wanted == "any")) {
                wanted = "read-write";
            }
        }
    }

    PostgresHandle run(Deadline& deadline) {
        const Deadline lookups_end = Deadline::clock::now() + first_lookup_patience;
        Deadline next_start;
        for (auto now = Deadline::clock::now(); now < deadline; now = Deadline::clock::now()) {
            if (now < lookups_end && std::any_of(lookups_.begin(), lookups_.end(),
                                                 [](const Lookup& each) { return !each.name.earlier; })) {
                deadline = std::max(deadline, now + answer_patience);
            }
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
        for (Lookup& lookup : lookups_) {
            causes_ += "the name server is silent about " + lookup.host["host"] + ";\n";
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
        HostLookup name;
        /// From then on, the addresses found before are tried meanwhile.
        Deadline overdue;
        HostAddresses tried;
    };

    void start_next() {
        PostgresOptions host = std::move(waiting_.front());
        waiting_.pop_front();
        if (needs_name_server(host)) {
            HostLookup name = look_up_host(host["host"]);
            lookups_.push_back(
                {std::move(host), std::move(name), Deadline::clock::now() + host_head_start, {}});
            return;
        }
        PostgresHandle connection = start_connecting(host);
        if (PQstatus(connection.get()) == CONNECTION_BAD) {
            causes_ += PQerrorMessage(connection.get());
        } else {
            attempts_.push_back({std::move(connection)});
        }
    }

    /// True when a name was resolved, whose addresses are then next in line.
    bool collect_lookups() {
        const std::size_t before = waiting_.size();
        lookups_.remove_if([&](Lookup& lookup) {
            const bool answered =
                lookup.name.answer.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
            HostAddresses addresses = answered ? lookup.name.answer.get() : HostAddresses();
            if (answered && addresses.empty()) {
                causes_ += "the name " + lookup.host["host"] + " is unknown\n";
            }
            if (addresses.empty() && (answered || Deadline::clock::now() >= lookup.overdue)) {
                addresses = lookup.name.earlier.value_or(HostAddresses());
            }
            for (auto address = addresses.rbegin(); address != addresses.rend(); ++address) {
                if (std::find(lookup.tried.begin(), lookup.tried.end(), *address) == lookup.tried.end()) {
                    lookup.tried.push_back(*address);
                    waiting_.push_front(lookup.host);
                    waiting_.front()["hostaddr"] = *address;
                }
            }
            return answered;
        });
        return waiting_.size() > before;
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

PostgresHandle dial_postgres(const PostgresOptions& options, Deadline& deadline) {
    return Dialer(options).run(deadline);
}

std::string unreachable_message(const std::string& cause) {
    std::string message = "cannot reach the database server:";
    std::istringstream words(cause);
    for (std::string word; words >> word;) {
        message += " " + word;
    }
    return message;
}

void throw_unreachable(const std::string& cause) {
    throw Fault(Fault::Kind::unreachable, unreachable_message(cause));
}

}  // namespace aza
