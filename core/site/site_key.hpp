#pragma once

#include <cstdint>
#include <utility>

#include "core/crypto/primitives.hpp"

namespace aza {

/// The content of site.key. It is only ever used through subkeys, one for each purpose.
class SiteKey {
public:
    /// The numbers are part of the stored format.
    enum class Purpose : std::uint64_t {
        record = 1,
        audit = 2,
        vault = 3,
        legacy = 4,
        ticket = 5,
        unknown_name = 6,
        invitation = 7,
        pin = 8,
        badge = 9,
        key_check = 10,
        local_file = 11,
    };

    explicit SiteKey(Secret master) : master_(std::move(master)) {}

    [[nodiscard]] Secret subkey(Purpose purpose) const {
        return crypto::subkey(master_, static_cast<std::uint64_t>(purpose));
    }
    /// For the key file and the backup.
    [[nodiscard]] const Secret& master() const { return master_; }

private:
    Secret master_;
};

}  // namespace aza
