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
        record_seal = 12,
        record_name = 13,
        lineage = 14,
        token_seed = 15,
    };

    /// What vouches for something must change with a rotation. What is hashed or sealed inside a record
    /// lasts, since only its owner could make it anew; the RecordSeal around the record keeps a retired key
    /// from it.
    static constexpr bool outlasts_rotation(Purpose purpose) {
        switch (purpose) {
            case Purpose::vault:
            case Purpose::legacy:
            case Purpose::unknown_name:
            case Purpose::invitation:
            case Purpose::pin:
            case Purpose::badge:
            case Purpose::local_file:
            case Purpose::token_seed:
            case Purpose::lineage: return true;
            case Purpose::record:
            case Purpose::audit:
            case Purpose::ticket:
            case Purpose::key_check:
            case Purpose::record_seal:
            case Purpose::record_name: break;
        }
        return false;
    }

    explicit SiteKey(Secret master) : master_(std::move(master)) {}
    /// After that many rotations, at least one.
    SiteKey(Secret master, Secret first_master, std::int64_t rotations)
        : master_(std::move(master)), first_master_(std::move(first_master)), rotations_(rotations) {}

    [[nodiscard]] Secret subkey(Purpose purpose) const {
        return crypto::subkey(outlasts_rotation(purpose) ? first_master() : master_,
                              static_cast<std::uint64_t>(purpose));
    }
    /// A new random key to take this one's place.
    [[nodiscard]] SiteKey successor() const {
        return {crypto::random_secret(crypto::key_size), first_master().clone(), rotations_ + 1};
    }
    [[nodiscard]] std::int64_t rotations() const { return rotations_; }
    [[nodiscard]] bool same_as(const SiteKey& other) const {
        return master_.equals(other.master_.view()) && same_lineage_as(other) &&
               rotations_ == other.rotations_;
    }
    /// Both go back to one first key, and so share the subkeys that last.
    [[nodiscard]] bool same_lineage_as(const SiteKey& other) const {
        return first_master().equals(other.first_master().view());
    }

    /// These two are for the key file and the backup.
    [[nodiscard]] const Secret& master() const { return master_; }
    [[nodiscard]] const Secret& first_master() const { return rotations_ == 0 ? master_ : first_master_; }

private:
    Secret master_;
    Secret first_master_;
    std::int64_t rotations_ = 0;
};

}  // namespace aza
