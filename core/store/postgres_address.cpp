#include "core/store/postgres_address.hpp"

#include <libpq-fe.h>

#include <algorithm>
#include <memory>

#include "core/base/fault.hpp"

namespace aza {
namespace {

std::vector<std::string> comma_list(const PostgresOptions& options, const std::string& keyword) {
    const auto found = options.find(keyword);
    if (found == options.end()) {
        return {};
    }
    std::vector<std::string> items(1);
    for (const char character : found->second) {
        if (character == ',') {
            items.emplace_back();
        } else {
            items.back() += character;
        }
    }
    return items;
}

}  // namespace

PostgresOptions parse_postgres_uri(const std::string& uri) {
    if (!uri.starts_with("postgresql://") && !uri.starts_with("postgres://")) {
        throw BadInput("must be a libpq URI, such as postgresql://aza_terminal@server/aza");
    }
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> parsed(
        PQconninfoParse(uri.c_str(), nullptr), PQconninfoFree);
    if (!parsed) {
        throw BadInput(
            "is not a valid libpq URI: check its parameter names, and percent-encode special characters");
    }
    PostgresOptions options;
    for (const PQconninfoOption* option = parsed.get(); option->keyword != nullptr; ++option) {
        if (option->val != nullptr) {
            options[option->keyword] = option->val;
        }
    }
    // Half of a password with a bare @ or / would pass for a host, port or database, which errors do quote.
    const auto holds_at = [&](const char* keyword) {
        return options.contains(keyword) && options[keyword].find('@', 1) != std::string::npos;
    };
    if (holds_at("host") || holds_at("dbname") ||
        (options.contains("port") && options["port"].find_first_not_of("0123456789,") != std::string::npos)) {
        throw BadInput("has a bad host or port; if it holds a password, move that to a passfile");
    }
    split_by_host(options);
    return options;
}

std::vector<PostgresOptions> split_by_host(const PostgresOptions& options) {
    const auto count = std::max(
        {comma_list(options, "host").size(), comma_list(options, "hostaddr").size(), std::size_t{1}});
    std::vector<PostgresOptions> hosts(count, options);
    for (const std::string keyword : {"host", "hostaddr", "port"}) {
        const auto items = comma_list(options, keyword);
        if (items.empty() || (keyword == "port" && items.size() == 1)) {
            continue;
        }
        if (items.size() != count) {
            throw BadInput("must name as many ports and addresses as hosts");
        }
        for (std::size_t index = 0; index < count; ++index) {
            hosts[index][keyword] = items[index];
        }
    }
    return hosts;
}

}  // namespace aza
