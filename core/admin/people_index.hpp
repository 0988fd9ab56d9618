#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/site/ledger.hpp"

namespace aza {

/// Everyone's searchable words, so that a keystroke reads one page of accounts and not all of them.
class PeopleIndex {
public:
    /// Reads all accounts again if anyone was added, edited or removed, at any terminal.
    void refresh(Ledger& ledger);
    /// Ids in the order of the names. They last until the next refresh.
    [[nodiscard]] std::vector<std::string_view> find(std::string_view text) const;

private:
    struct Entry {
        /// The name leads, so that this also sorts.
        std::string words;
        std::string id;
    };
    std::vector<Entry> entries_;
    std::optional<std::int64_t> people_changes_;
};

}  // namespace aza
