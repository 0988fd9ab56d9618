#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>

#include "core/base/fault.hpp"
#include "core/config/settings.hpp"
#include "core/site/ledger.hpp"
#include "core/site/rotation.hpp"
#include "core/site/site_key.hpp"

namespace aza {

/// A practice's data as one terminal sees it: the store, the site key, and the terminal's own folder.
class Site {
public:
    /// When a commit reaches the disk. See Store::begin_unflushed.
    enum class Flush { now, with_next_write };

    Site(std::unique_ptr<Store> store, SiteKey key, std::string terminal, std::filesystem::path data_folder);

    /// True when the data folder holds neither key nor store, and no database is configured.
    static bool is_blank(const Settings& settings);
    /// Makes a new key and an empty store, and never replaces either.
    static Site create(const Settings& settings, Clock clock);
    /// Reads the key. A server is first reached by the first transaction, so that a terminal starts during
    /// an outage; each transaction checks the schema's version and that the key is this store's.
    static Site open(const Settings& settings, Clock clock);

    /// Runs `work(Ledger&)` on a snapshot, and returns its result.
    template <class Work>
    auto read(Work work) {
        return run(Store::Access::read, Flush::now, work);
    }
    /// Runs `work(Ledger&)`, commits, and only then returns its result. An exception rolls back.
    template <class Work>
    auto write(Work work, Flush flush = Flush::now) {
        return run(Store::Access::write, flush, work);
    }

    /// Replaces the site key, in the store and in site.key. Wherever it is killed, the folder has the store's
    /// key.
    RotationSummary rotate_key();

    /// A transaction that finds the store rotated takes the new key from the folder, if it is there. So what
    /// a key signs must be made inside the transaction.
    [[nodiscard]] const SiteKey& key() const { return key_; }
    [[nodiscard]] const std::string& terminal() const { return terminal_; }
    [[nodiscard]] const std::filesystem::path& data_folder() const { return data_folder_; }

private:
    template <class Work, class Result = std::invoke_result_t<Work&, Ledger&>>
    Result run(Store::Access access, Flush flush, Work& work) {
        if constexpr (std::is_void_v<Result>) {
            transact(access, flush, std::ref(work));
        } else {
            std::optional<Result> result;
            transact(access, flush, [&](Ledger& ledger) { result.emplace(work(ledger)); });
            return std::move(*result);
        }
    }
    void transact(Store::Access access, Flush flush, const std::function<void(Ledger&)>& work);
    /// The transaction has found the key to be the store's.
    std::unique_ptr<Transaction> begin(Store::Access access, Flush flush);
    void check_key(Transaction& transaction);
    bool take_key_from_folder(Transaction& transaction);
    void use_key(SiteKey key);

    std::unique_ptr<Store> store_;
    SiteKey key_;
    LedgerKeys ledger_keys_;
    std::string key_check_;
    std::string terminal_;
    std::filesystem::path data_folder_;
    /// Set while the store, as last seen, has another key.
    std::optional<Fault> wrong_key_;
};

}  // namespace aza
