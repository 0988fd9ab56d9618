#include "core/backup/backup.hpp"

#include "core/audit/note.hpp"
#include "core/audit/verify.hpp"
#include "core/backup/archive.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/crypto/unicode.hpp"
#include "core/site/key_file.hpp"
#include "core/store/open_store.hpp"
#include "core/store/terminal_place.hpp"

namespace aza {
namespace {

/// Removes, unless the work succeeds, those of the watched files and folders that were not there before.
class Leftovers {
public:
    Leftovers() = default;
    Leftovers(const Leftovers&) = delete;
    Leftovers& operator=(const Leftovers&) = delete;
    ~Leftovers() {
        std::error_code ignored;
        for (auto path = paths_.rbegin(); path != paths_.rend(); ++path) {
            std::filesystem::remove(*path, ignored);
        }
    }

    void watch(const std::filesystem::path& path) {
        if (!name_exists(path)) {
            paths_.push_back(path);
        }
    }
    void keep() { paths_.clear(); }

private:
    std::vector<std::filesystem::path> paths_;
};

void require_empty_store(Transaction& transaction, const SiteKey& key) {
    const auto refuse = [] {
        throw BadInput(
            "the store is not empty, and a restore overwrites nothing: use an empty folder or database");
    };
    if (match_key(transaction, key) == KeyMatch::other || transaction.last_audit_entry()) {
        refuse();
    }
    transaction.scan("", [&](const Record& record) {
        if (record.kind != site_record_kind && record.kind != terminal_place_kind) {
            refuse();
        }
    });
}

/// The same passphrase opens the file however a keyboard composes its accents.
Secret composed_passphrase(const Secret& passphrase) {
    return crypto::normalized(passphrase.view(), crypto::Form::composed);
}

}  // namespace

BackupSummary write_backup(Site& site, const ByteSink& sink, const Secret& passphrase,
                           const Progress& progress, crypto::Cost cost) {
    const Secret composed = composed_passphrase(passphrase);
    if (crypto::count_characters(composed.view()).value_or(0) < 8) {
        throw BadInput("the passphrase must have at least 8 characters: it alone guards the site key");
    }
    SealedWriter writer(sink, composed, cost);
    const BackupSummary result = site.read([&](Ledger& ledger) {
        Transaction& transaction = ledger.transaction();
        BackupSummary summary{ledger.now()};
        const std::int64_t total = transaction.last_audit_entry().value_or(AuditEntry{}).sequence;
        write_archive_head(writer, site.key(), summary.made);
        // Rows go as they are, so that a damaged one neither stops the backup nor comes out looking sound.
        transaction.scan("", [&](const Record& record) {
            write_archive_item(writer, record);
            ++summary.records;
        });
        transaction.scan_audit({}, [&](const AuditEntry& entry) {
            write_archive_item(writer, entry);
            progress(++summary.audit_entries, total);
        });
        return summary;
    });
    writer.finish();
    return result;
}

CheckedBackup::CheckedBackup(ByteSource source, std::int64_t size, const std::string& file,
                             const Secret& passphrase, Progress progress)
    : reader_(std::move(source), file, composed_passphrase(passphrase)),
      size_(size),
      progress_(std::move(progress)) {
    summary_.made = read_archive_head(reader_).made;
    while (!reader_.at_end()) {
        ++(std::holds_alternative<Record>(read_archive_item(reader_)) ? summary_.records
                                                                      : summary_.audit_entries);
        progress_(static_cast<std::int64_t>(reader_.offset()), 2 * size_);
    }
}

void CheckedBackup::restore(const Settings& settings, const Clock& clock) try {
    const auto& folder = settings.data_folder;
    reader_.rewind();
    const SiteKey key = read_archive_head(reader_).key;

    Descriptor lock;
    Leftovers leftovers;
    leftovers.watch(folder);
    make_private_folder(folder);
    lock = lock_folder(folder);
    const auto present_key = read_key(key_file(folder));
    // A backup from before a rotation must not bring back the key that was retired, where a later one is at
    // hand.
    const bool rotated_since =
        present_key && present_key->same_lineage_as(key) && present_key->rotations() > key.rotations();
    if (present_key && !present_key->same_as(key) && !rotated_since) {
        throw Fault(Fault::Kind::wrong_key,
                    "the site key " + key_file(folder).string() +
                        " is a different one than the backup's, and is never replaced: "
                        "restore into an empty folder, without 'init'");
    }
    leftovers.watch(key_file(folder));
    for (const char* ending : {"", "-journal", "-wal", "-shm"}) {
        leftovers.watch(sqlite_file(folder).string() + ending);
    }

    const auto store = open_store(settings, clock, Store::Opening::create);
    const auto transaction = store->begin(Store::Access::write);
    require_empty_store(*transaction, key);
    fill(*transaction, key, settings);
    if (rotated_since) {
        rotate_store(*transaction, key, *present_key, settings.terminal);
    }
    // The key goes first: beside an empty store it lets the restore run again, while a full store would not.
    if (!present_key) {
        write_key(key_file(folder), key);
    }
    // The note speaks of the log that was lost.
    std::filesystem::remove(audit_note_file(folder));
    AuditNoteUpdate note(folder, *transaction);
    const AuditEntry newest = transaction->last_audit_entry().value();
    if (!settings.database.empty()) {
        leftovers.keep();  // A server may commit without its answer arriving.
    }
    transaction->commit();
    leftovers.keep();
    note.advance_to(newest);
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

void CheckedBackup::fill(Transaction& transaction, const SiteKey& key, const Settings& settings) {
    while (!reader_.at_end()) {
        const ArchiveItem item = read_archive_item(reader_);
        if (const auto* record = std::get_if<Record>(&item)) {
            // The terminals of the restored practice may well be new machines.
            if (record->kind != terminal_place_kind) {
                transaction.put(*record);
            }
        } else {
            transaction.append_audit_entry(std::get<AuditEntry>(item));
        }
        progress_(size_ + static_cast<std::int64_t>(reader_.offset()), 2 * size_);
    }
    if (match_key(transaction, key) != KeyMatch::same) {
        reader_.refuse_damage();
    }
    const LedgerKeys keys(key);
    keys.ledger(transaction, settings.terminal)
        .audit(
            {"", std::string(restore_action), "", "done", "from the backup of " + utc_text(summary_.made)});
}

}  // namespace aza
