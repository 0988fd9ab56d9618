// The `database` setting. Guarantee: no message from here quotes it, since it may hold a password.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace aza {

/// libpq's keywords and their values.
using PostgresOptions = std::map<std::string, std::string>;

/// Throws BadInput with a cause that continues a sentence about the setting.
PostgresOptions parse_postgres_uri(const std::string& uri);

/// One set of options for each host of a multi-host URI, in its order.
std::vector<PostgresOptions> split_by_host(const PostgresOptions& options);

}  // namespace aza
