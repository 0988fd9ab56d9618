#pragma once

#include <cstdint>
#include <optional>

#include "core/audit/note.hpp"
#include "core/base/progress.hpp"
#include "core/site/site.hpp"

namespace aza {

/// The action of the entry that a restore appends.
constexpr std::string_view restore_action = "restore";

struct AuditVerdict {
    enum class Flaw {
        none,
        edited,
        removed,
        reordered,
        /// An entry that this terminal wrote is gone with the log's end, which may have grown again since.
        cut_off,
    };
    Flaw flaw = Flaw::none;
    /// The first entry at fault. For `cut_off`, the first that is known to be lost.
    std::int64_t sequence = 0;
    /// How many entries passed, from the start.
    std::int64_t sound_entries = 0;
    /// False when this terminal has no note, and so cannot tell whether the end was cut off.
    bool end_checked = false;
    /// The entry of a restore that accounts for entries which this terminal misses.
    std::optional<std::int64_t> restored_at;
    /// The flaw comes before any entry under the present key. The entries that passed then prove nothing
    /// against whoever holds a retired one.
    bool rests_on_retired_key = false;
};

/// Checks the whole chain in one pass, and its end against this terminal's note.
AuditVerdict verify_audit(Site& site, const Progress& progress = ignore_progress);
/// The same inside a transaction. The marks must have been read before it began.
AuditVerdict verify_audit(Ledger& ledger, const SiteKey& key, const std::vector<AuditMark>& marks,
                          const Progress& progress);

}  // namespace aza
