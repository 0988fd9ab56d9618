#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "core/config/settings.hpp"
#include "core/store/store.hpp"

namespace aza {

/// The store that the settings name. Nothing is touched before its first transaction.
std::unique_ptr<Store> open_store(const Settings& settings, Clock clock, Store::Opening opening);

std::filesystem::path sqlite_file(const std::filesystem::path& data_folder);
std::unique_ptr<Store> open_sqlite(std::filesystem::path file, Clock clock, Store::Opening opening);
std::unique_ptr<Store> open_postgres(const std::string& uri, Store::Opening opening);

}  // namespace aza
