#include "core/store/postgres_health.hpp"

#include "core/store/postgres_connection.hpp"

namespace aza {
namespace {

// synchronous_standby_names is "a, b" for one of them, or "[FIRST | ANY] 2 (a, b)". An ordinary role sees the
// names of the connected standbys, but not their state.
constexpr const char* count_standbys = R"sql(
    WITH setting AS (
        SELECT value, regexp_match(value, '^\s*(?:first|any)?\s*(\d+)\s*\((.*)\)\s*$') AS parts
        FROM lower(current_setting('synchronous_standby_names')) AS value),
    names AS (
        SELECT btrim(name, E' \t"') AS name
        FROM setting, unnest(string_to_array(coalesce(parts[2], value), ',')) AS name)
    SELECT CASE WHEN btrim(value) = '' OR current_setting('synchronous_commit') = 'local' OR pg_is_in_recovery()
                THEN 0 ELSE coalesce(parts[1]::int, 1) END,
           (SELECT count(*) FROM pg_stat_replication
            WHERE EXISTS (SELECT FROM names WHERE name IN ('*', lower(application_name))))
    FROM setting)sql";

}  // namespace

PostgresHealth inspect_postgres(const std::string& uri) {
    Deadline deadline = Deadline::clock::now() + answer_patience;
    PostgresConnection connection(parse_postgres_uri(uri), deadline);
    const PostgresResult counts = connection.run(deadline, count_standbys);
    const std::string encoding = connection.narrow_encoding();
    return {static_cast<int>(counts.row(0).integer(0)), static_cast<int>(counts.row(0).integer(1)),
            encoding.empty() ? "" : narrow_encoding_cause(encoding)};
}

}  // namespace aza
