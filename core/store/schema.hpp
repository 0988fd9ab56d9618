// What both kinds of store have in common.
#pragma once

#include <cstdint>
#include <string>

#include "core/base/fault.hpp"
#include "core/store/sql_value.hpp"
#include "core/store/store.hpp"

namespace aza {

/// Each store has this many migration steps: step N leads from version N to N + 1. Steps are only added.
/// Version 3 also shuts out release 1.0.0, which would drop roles and groups, and write on under a retired
/// key.
constexpr int schema_version = 3;

inline void refuse_newer_schema(std::int64_t version, const std::string& store) {
    if (version > schema_version) {
        throw Fault(Fault::Kind::newer_store, store + " was written by a newer release (schema " +
                                                  std::to_string(version) + ", this one knows " +
                                                  std::to_string(schema_version) + "): update AzA Kiosk");
    }
}

inline const std::string select_records = "SELECT kind, key, body, mac FROM records ";
inline const std::string select_audit =
    "SELECT sequence, time, terminal, account, action, method, outcome, detail, mac FROM audit ";
inline const std::string upsert_record =
    "INSERT INTO records (kind, key, body, mac) VALUES ($1, $2, $3, $4) "
    "ON CONFLICT (kind, key) DO UPDATE SET body = excluded.body, mac = excluded.mac";
inline const std::string delete_record = "DELETE FROM records WHERE kind = $1 AND key = $2";
inline const std::string insert_audit =
    "INSERT INTO audit (sequence, time, terminal, account, action, method, outcome, detail, mac) "
    "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)";

/// From a row of `select_records`.
template <class Row>
Record record_in(const Row& row) {
    return {row.text(0), row.text(1), row.text(2), row.text(3)};
}

/// From a row of `select_audit`.
template <class Row>
AuditEntry audit_entry_in(const Row& row) {
    return {row.integer(0),
            Time(Seconds(row.integer(1))),
            row.text(2),
            {row.text(3), row.text(4), row.text(5), row.text(6), row.text(7)},
            row.text(8)};
}

/// The parameters of `insert_audit`.
inline SqlValues values_of(const AuditEntry& entry) {
    const AuditEvent& event = entry.event;
    return {entry.sequence, entry.time.time_since_epoch().count(),
            entry.terminal, event.account,
            event.action,   event.method,
            event.outcome,  event.detail,
            entry.mac};
}

/// The query for one kind, or with an empty kind for all. Its parameters are appended to `values`.
inline std::string select_records_of(std::string_view kind, SqlValues& values) {
    if (kind.empty()) {
        return select_records + "ORDER BY kind, key";
    }
    values.emplace_back(kind);
    return select_records + "WHERE kind = $1 ORDER BY key";
}

/// The query for a filter. Its parameters are appended to `values`.
inline std::string select_audit_matching(const AuditFilter& filter, SqlValues& values) {
    std::string sql = select_audit;
    const auto require = [&](const char* condition, SqlValue value) {
        values.push_back(value);
        sql += (values.size() == 1 ? "WHERE " : " AND ") + (condition + std::to_string(values.size()));
    };
    if (filter.account) {
        require("account = $", *filter.account);
    }
    if (filter.terminal) {
        require("terminal = $", *filter.terminal);
    }
    if (filter.since) {
        require("time >= $", filter.since->time_since_epoch().count());
    }
    if (filter.until) {
        require("time < $", filter.until->time_since_epoch().count());
    }
    // For a page of one day, the sum keeps the planner on the index of times. It would otherwise walk back
    // from the newest entry, to save itself the sorting.
    const std::string order =
        filter.newest_first && filter.since && filter.until ? "sequence + 0" : "sequence";
    if (filter.before) {
        require((order + " < $").c_str(), *filter.before);
    }
    sql += " ORDER BY " + order + (filter.newest_first ? " DESC" : "");
    if (filter.limit) {
        values.emplace_back(*filter.limit);
        sql += " LIMIT $" + std::to_string(values.size());
    }
    return sql;
}

}  // namespace aza
