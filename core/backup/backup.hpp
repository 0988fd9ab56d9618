// Guarantee: a restore changes nothing until the whole file has proved sound, and wherever it is killed, it
// is either complete or can be run again.
#pragma once

#include <cstdint>
#include <string>

#include "core/backup/sealed_stream.hpp"
#include "core/base/progress.hpp"
#include "core/site/site.hpp"

namespace aza {

struct BackupSummary {
    Time made;
    std::int64_t records = 0;
    std::int64_t audit_entries = 0;
};

/// One snapshot, with the site key. It holds up no terminal. Throws BadInput for a short passphrase.
BackupSummary write_backup(Site& site, const ByteSink& sink, const Secret& passphrase,
                           const Progress& progress = ignore_progress, crypto::Cost cost = {4, 64 * 1024});

/// A backup file that was read to its end and found sound.
class CheckedBackup {
public:
    /// Throws BadInput, naming `file`. Progress counts bytes, and covers the restore too.
    CheckedBackup(ByteSource source, std::int64_t size, const std::string& file, const Secret& passphrase,
                  Progress progress = ignore_progress);

    [[nodiscard]] const BackupSummary& summary() const { return summary_; }

    /// Fills the empty store that the settings name, and puts the site key in place. If the folder holds a
    /// key that has since replaced the backup's, the store is rotated to that one.
    void restore(const Settings& settings, const Clock& clock);

private:
    void fill(Transaction& transaction, const SiteKey& key, const Settings& settings);

    SealedReader reader_;
    std::int64_t size_;
    Progress progress_;
    BackupSummary summary_;
};

}  // namespace aza
