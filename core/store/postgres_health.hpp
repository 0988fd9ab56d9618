// What a PostgreSQL server says about itself to any role.
#pragma once

#include <string>

namespace aza {

struct PostgresHealth {
    /// How many synchronous standbys each commit waits for, and how many that may answer are connected.
    int standbys_needed = 0;
    int standbys_connected = 0;
    /// Why the database's encoding will not do; empty when it does.
    std::string encoding_problem;
};

/// On a connection of its own, which waits for no writer. Throws Fault.
PostgresHealth inspect_postgres(const std::string& uri);

}  // namespace aza
