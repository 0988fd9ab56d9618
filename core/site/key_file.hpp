// site.key, and the record by which a store knows its key.
#pragma once

#include <filesystem>
#include <optional>

#include "core/site/site_key.hpp"
#include "core/site/site_records.hpp"
#include "core/store/store.hpp"

namespace aza {

std::filesystem::path key_file(const std::filesystem::path& data_folder);

/// Nothing when there is no such file. Throws Fault when it cannot be read, or holds no key.
std::optional<SiteKey> read_key(const std::filesystem::path& file);
/// Never replaces a file. Throws Fault (storage).
void write_key(const std::filesystem::path& file, const SiteKey& key);

enum class KeyMatch { unclaimed, same, other };
/// Whether the store belongs to this key.
KeyMatch match_key(Transaction& transaction, const SiteKey& key);
/// The same in two steps, for whoever asks in every transaction.
std::string key_check_document(const SiteKey& key);
KeyMatch match_key_check(Transaction& transaction, std::string_view document);
/// Whether the store says that a later key has replaced this one. It only chooses the message.
bool is_retired(Transaction& transaction, const SiteKey& key);
/// Makes the store belong to this key.
void claim_store(Transaction& transaction, const SiteKey& key);

}  // namespace aza
