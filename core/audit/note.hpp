// A chain cannot show that its end was cut off, so each terminal notes its last entry outside the store.
// Guarantee: a noted entry that the store has lost stays in the note for good.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/store/store.hpp"

namespace aza {

/// An entry that was once committed.
struct AuditMark {
    std::int64_t sequence = 0;
    Time time;
    std::string mac;
    bool operator==(const AuditMark&) const = default;
};

std::filesystem::path audit_note_file(const std::filesystem::path& data_folder);

/// The entries that were found lost, then the latest. Throws Fault (storage) if the note is unreadable.
std::vector<AuditMark> read_audit_note(const std::filesystem::path& data_folder);

/// Moves the note forward over one write transaction. Trouble with the note never fails the transaction.
class AuditNoteUpdate {
public:
    /// Looks whether the store still holds the noted entry.
    AuditNoteUpdate(std::filesystem::path data_folder, Transaction& transaction);
    /// After the commit.
    void advance_to(const AuditEntry& entry) noexcept;

private:
    std::filesystem::path data_folder_;
    bool readable_ = false;
    std::optional<AuditMark> lost_;
};

}  // namespace aza
