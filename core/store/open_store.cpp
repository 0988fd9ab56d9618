#include "core/store/open_store.hpp"

namespace aza {

std::unique_ptr<Store> open_store(const Settings& settings, Clock clock, Store::Opening opening) {
    if (!settings.database.empty()) {
        return open_postgres(settings.database, opening);
    }
    return open_sqlite(sqlite_file(settings.data_folder), std::move(clock), opening);
}

std::filesystem::path sqlite_file(const std::filesystem::path& data_folder) {
    return data_folder / "kiosk.db";
}

}  // namespace aza
