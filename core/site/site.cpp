#include "core/site/site.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "core/audit/note.hpp"
#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/site/key_file.hpp"
#include "core/store/open_store.hpp"

namespace aza {
namespace {

/// A new key waits under this name until its store is committed, so that an interrupted start can go on.
std::filesystem::path pending_key_file(const Settings& settings) {
    return settings.data_folder / "site.key.new";
}

/// The same for a rotation. While this file exists, the store alone says which of the two keys is its own.
std::filesystem::path next_key_file(const std::filesystem::path& folder) {
    return folder / "site.key.next";
}

/// Gives the store's key its proper name, if it still waits under the other. The folder must be locked.
void finish_rotation(const std::filesystem::path& folder, const SiteKey& key) {
    if (const auto next = read_key(next_key_file(folder)); next && next->same_as(key)) {
        std::filesystem::rename(next_key_file(folder), key_file(folder));
        sync_folder(folder);
    }
}

/// For a rotation that was killed after its commit. One that still runs holds the lock, and finishes by
/// itself.
void try_to_finish_rotation(const std::filesystem::path& folder, const SiteKey& key) try {
    const Descriptor lock(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (lock && ::flock(lock.get(), LOCK_EX | LOCK_NB) == 0) {
        finish_rotation(folder, key);
    }
} catch (const std::system_error&) {
    // The key is found under either name.
}

bool has_sqlite_file(const Settings& settings) {
    return settings.database.empty() && name_exists(sqlite_file(settings.data_folder));
}

[[noreturn]] void throw_key_missing_beside_store(const Settings& settings) {
    throw Fault(Fault::Kind::missing_key,
                "the site key " + key_file(settings.data_folder).string() +
                    " is missing, and the store is of no use without it: copy it from another terminal, or "
                    "restore a backup into an empty folder");
}

}  // namespace

Site::Site(std::unique_ptr<Store> store, SiteKey key, std::string terminal, std::filesystem::path data_folder)
    : store_(std::move(store)),
      key_(std::move(key)),
      ledger_keys_(key_),
      key_check_(key_check_document(key_)),
      terminal_(std::move(terminal)),
      data_folder_(std::move(data_folder)) {}

bool Site::is_blank(const Settings& settings) {
    return settings.database.empty() && !name_exists(key_file(settings.data_folder)) &&
           (!has_sqlite_file(settings) || name_exists(pending_key_file(settings)));
}

Site Site::create(const Settings& settings, Clock clock) try {
    const auto& folder = settings.data_folder;
    make_private_folder(folder);
    const Descriptor lock = lock_folder(folder);
    if (name_exists(key_file(folder))) {
        open(settings, clock).read([](Ledger&) {});  // A key without its store is a fault of its own.
        throw BadInput(folder.string() + " is set up already; its key and store are never replaced");
    }
    auto key = read_key(pending_key_file(settings));
    const bool resumed = key.has_value();
    if (!resumed) {
        if (has_sqlite_file(settings)) {
            throw_key_missing_beside_store(settings);
        }
        key.emplace(crypto::random_secret(crypto::key_size));
        write_key(pending_key_file(settings), *key);
    }

    auto store = open_store(settings, std::move(clock), Store::Opening::create);
    {
        const auto transaction = store->begin(Store::Access::write);
        const KeyMatch match = match_key(*transaction, *key);
        if (match == KeyMatch::other || (match == KeyMatch::unclaimed && transaction->last_audit_entry())) {
            if (!resumed) {
                std::filesystem::remove(pending_key_file(settings));
            }
            throw_key_missing_beside_store(settings);
        }
        claim_store(*transaction, *key);
        transaction->commit();
    }
    std::filesystem::remove(audit_note_file(folder));
    std::filesystem::rename(pending_key_file(settings), key_file(folder));
    sync_folder(folder);
    return {std::move(store), std::move(*key), settings.terminal, folder};
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

Site Site::open(const Settings& settings, Clock clock) {
    auto key = read_key(key_file(settings.data_folder));
    if (!key && is_blank(settings)) {
        throw Fault(Fault::Kind::missing_key,
                    "there is no site key in " + settings.data_folder.string() +
                        ": run 'aza-kioskctl init', or name another folder with --data");
    }
    if (!key) {
        throw_key_missing_beside_store(settings);
    }
    Site site(open_store(settings, std::move(clock), Store::Opening::existing), std::move(*key),
              settings.terminal, settings.data_folder);
    if (settings.database.empty()) {
        site.read([](Ledger&) {});
    }
    return site;
}

RotationSummary Site::rotate_key() try {
    const Descriptor lock = lock_folder(data_folder_);
    // With the writer's turn, an earlier attempt has either committed or never will, so its file can be
    // settled.
    const auto transaction = begin(Store::Access::write, Flush::now);
    finish_rotation(data_folder_, key_);
    std::filesystem::remove(next_key_file(data_folder_));
    SiteKey next = key_.successor();
    write_key(next_key_file(data_folder_), next);

    AuditNoteUpdate note(data_folder_, *transaction);
    const RotationSummary summary = rotate_store(*transaction, key_, next, terminal_);
    const AuditEntry newest = transaction->last_audit_entry().value();
    // If this throws, the commit may still have happened, so the new key's file stays.
    transaction->commit();
    use_key(std::move(next));
    note.advance_to(newest);
    try {
        finish_rotation(data_folder_, key_);
    } catch (const std::system_error& error) {
        throw Fault(Fault::Kind::storage,
                    std::string("the key is rotated, but may still be in site.key.next: ") + error.what());
    }
    return summary;
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

void Site::use_key(SiteKey key) {
    LedgerKeys ledger_keys(key);
    key_check_ = key_check_document(key);
    ledger_keys_ = std::move(ledger_keys);
    key_ = std::move(key);
}

bool Site::take_key_from_folder(Transaction& transaction) {
    // In this order, so that a rename between the two hides nothing.
    for (const auto& file : {next_key_file(data_folder_), key_file(data_folder_)}) {
        std::optional<SiteKey> key = read_key(file);
        // Within one lineage, all that the gate holds (sessions, a step under way, its journal) stays valid.
        if (key && key->same_lineage_as(key_) && match_key(transaction, *key) == KeyMatch::same) {
            use_key(std::move(*key));
            try_to_finish_rotation(data_folder_, key_);
            return true;
        }
    }
    return false;
}

void Site::check_key(Transaction& transaction) {
    const KeyMatch match = match_key_check(transaction, key_check_);
    if (match == KeyMatch::unclaimed) {
        throw Fault(Fault::Kind::missing_store, "the store of " + key_file(data_folder_).string() +
                                                    " is empty: put it back, or restore a backup");
    }
    if (match == KeyMatch::other) {
        const std::string subject = "the site key " + key_file(data_folder_).string();
        // Noted before the store is asked anything more, since it may then go away.
        wrong_key_.emplace(Fault::Kind::wrong_key,
                           subject +
                               " is the wrong one for this store: copy the right one from "
                               "another terminal, or restore a backup into an empty folder");
        if (is_retired(transaction, key_)) {
            wrong_key_ = Fault::retired_key(
                subject + " was retired by 'key rotate': copy site.key from the terminal where that was run");
        }
        if (!take_key_from_folder(transaction)) {
            throw Fault(*wrong_key_);
        }
    }
    wrong_key_.reset();
}

std::unique_ptr<Transaction> Site::begin(Store::Access access, Flush flush) try {
    auto transaction = flush == Flush::now ? store_->begin(access) : store_->begin_unflushed();
    check_key(*transaction);
    return transaction;
} catch (const Fault& fault) {
    // Pulling the cable must not turn a retired key into an outage, during which sessions still unlock.
    if (fault.is_outage() && wrong_key_) {
        throw Fault(*wrong_key_);
    }
    throw;
}

void Site::transact(Store::Access access, Flush flush, const std::function<void(Ledger&)>& work) {
    const auto transaction = begin(access, flush);
    // Before anything is appended, which could take the place of entries that were cut off.
    std::optional<AuditNoteUpdate> note;
    if (access == Store::Access::write) {
        note.emplace(data_folder_, *transaction);
    }
    Ledger ledger = ledger_keys_.ledger(*transaction, terminal_);
    work(ledger);
    transaction->commit();
    // An entry that a power cut may still undo would later look as if it had been cut off.
    if (note && flush == Flush::now && ledger.last_appended()) {
        note->advance_to(*ledger.last_appended());
    }
}

}  // namespace aza
