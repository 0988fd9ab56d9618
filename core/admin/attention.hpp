// What an administrator should look at.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "core/accounts/person.hpp"
#include "core/site/ledger.hpp"

namespace aza {

struct Attention {
    static constexpr std::size_t people_named = 50;
    static constexpr int few_codes = 2;
    static constexpr std::size_t burst_failures = 10;
    static constexpr std::chrono::minutes burst_span{10};
    static constexpr std::chrono::hours bursts_shown_for{24};
    static constexpr std::chrono::days backup_lasts{7};

    struct People {
        std::size_t count = 0;
        /// The first `people_named`, by id.
        std::vector<Person> first;
    };
    /// At least `burst_failures` wrong passwords, codes, PINs or invitations at one terminal in `burst_span`.
    struct Burst {
        std::string terminal;
        Time from;
        Time until;
        std::size_t failures = 0;
        /// The ids that were tried. Unknown names are never stored.
        std::vector<std::string> accounts;
    };

    // Disabled people are in none of these.
    /// They have a password, and nothing else.
    People without_second_factor;
    /// `few_codes` backup codes, or fewer.
    People low_on_backup_codes;
    People locked;

    /// Those who could open administration now. An upgraded store starts with none.
    std::size_t usable_administrators = 0;
    /// Their records fail their MAC, so they are in no list.
    std::size_t damaged_accounts = 0;
    /// Newest first.
    std::vector<Burst> bursts;
    std::optional<Time> last_backup;
    /// Also when none is known.
    bool backup_overdue = false;
};

Attention find_attention(Ledger& ledger);

}  // namespace aza
