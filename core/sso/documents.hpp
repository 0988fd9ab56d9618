// What the sources of this folder share for JSON. No other header includes it, as it is slow to compile.
#pragma once

#include <nlohmann/json.hpp>

#include "core/base/fault.hpp"
#include "core/base/time.hpp"

namespace aza::sso {

using Json = nlohmann::json;

constexpr int document_version = 1;

inline std::int64_t epoch_seconds(Time time) {
    return time.time_since_epoch().count();
}

inline Time time_in(const Json& number) {
    return Time(Seconds(number.get<std::int64_t>()));
}

inline std::string json_text(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

inline std::string stored_document(Json json) {
    json["version"] = document_version;
    return json_text(json);
}

/// Returns `read(json)`. Throws Fault: newer_store for a later version, else damaged_record.
template <class Read>
auto read_document(std::string_view text, Read read) try {
    const Json json = Json::parse(text);
    if (json.at("version").get<int>() > document_version) {
        throw Fault(Fault::Kind::newer_store,
                    "a record of the sign-on service was written by a later release");
    }
    return read(json);
} catch (const Json::exception&) {
    throw Fault(Fault::Kind::damaged_record,
                "a record of the sign-on service is not in a form that this release wrote");
}

}  // namespace aza::sso
