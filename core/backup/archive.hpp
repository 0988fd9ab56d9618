// What a backup holds, whatever the kind of store: the site key (32 bytes) and the time (8), then items.
//   'K', rotations (8), the first site key (32): only after a rotation, and then first
//   'R', kind, key, body, mac
//   'A', sequence (8), time (8), terminal, account, action, method, outcome, detail, mac
// Each text stands behind its length (4).
#pragma once

#include <variant>

#include "core/backup/sealed_stream.hpp"
#include "core/site/site_key.hpp"
#include "core/store/store.hpp"

namespace aza {

struct ArchiveHead {
    SiteKey key;
    Time made;
};
using ArchiveItem = std::variant<Record, AuditEntry>;

void write_archive_head(SealedWriter& writer, const SiteKey& key, Time made);
void write_archive_item(SealedWriter& writer, const Record& record);
void write_archive_item(SealedWriter& writer, const AuditEntry& entry);

ArchiveHead read_archive_head(SealedReader& reader);
ArchiveItem read_archive_item(SealedReader& reader);

}  // namespace aza
