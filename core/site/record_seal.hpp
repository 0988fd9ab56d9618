// Guarantee: once the site key has been rotated, a retired key reads no document in the store, and tests no
// guess against a keyed hash that names one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/site/site_key.hpp"

namespace aza {

/// A record as the program sees it.
struct OpenRecord {
    std::string key;
    std::string body;
};

/// The body is stored as Base64 of a secretbox. A key that is a keyed hash (64 hex digits) is hashed once
/// more, and leads the body inside the box, so that the next rotation can hash it anew.
class RecordSeal {
public:
    explicit RecordSeal(const SiteKey& key)
        : body_key_(key.subkey(SiteKey::Purpose::record_seal)),
          name_key_(key.subkey(SiteKey::Purpose::record_name)) {}

    static bool hides(std::string_view key);
    [[nodiscard]] std::string stored_key(std::string_view kind, std::string_view key) const;
    [[nodiscard]] std::string stored_body(std::string_view key, std::string_view body) const;
    [[nodiscard]] std::optional<OpenRecord> open(std::string_view stored_key,
                                                 std::string_view stored_body) const;

private:
    Secret body_key_;
    Secret name_key_;
};

}  // namespace aza
