#include "core/site/site.hpp"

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
      record_key_(key_.subkey(SiteKey::Purpose::record)),
      audit_key_(key_.subkey(SiteKey::Purpose::audit)),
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

void Site::check_key(Transaction& transaction) {
    if (checked_connection_ == store_->connection_count()) {
        return;
    }
    switch (match_key(transaction, key_)) {
        case KeyMatch::unclaimed:
            throw Fault(Fault::Kind::missing_store, "the store of " + key_file(data_folder_).string() +
                                                        " is empty: put it back, or restore a backup");
        case KeyMatch::other:
            throw Fault(Fault::Kind::wrong_key,
                        "the site key " + key_file(data_folder_).string() +
                            " is the wrong one for this store: copy the right one from "
                            "another terminal, or restore a backup into an empty folder");
        case KeyMatch::same: checked_connection_ = store_->connection_count();
    }
}

void Site::transact(Store::Access access, Flush flush, const std::function<void(Ledger&)>& work) {
    const auto transaction = flush == Flush::now ? store_->begin(access) : store_->begin_unflushed();
    check_key(*transaction);
    // Before anything is appended, which could take the place of entries that were cut off.
    std::optional<AuditNoteUpdate> note;
    if (access == Store::Access::write) {
        note.emplace(data_folder_, *transaction);
    }
    Ledger ledger(*transaction, record_key_, audit_key_, terminal_);
    work(ledger);
    transaction->commit();
    // An entry that a power cut may still undo would later look as if it had been cut off.
    if (note && flush == Flush::now && ledger.last_appended()) {
        note->advance_to(*ledger.last_appended());
    }
}

}  // namespace aza
