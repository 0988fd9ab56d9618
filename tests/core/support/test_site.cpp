#include "tests/core/support/test_site.hpp"

#include <libpq-fe.h>
#include <sqlite3.h>
#include <unistd.h>

#include <cstdlib>
#include <stdexcept>

#include "core/base/files.hpp"
#include "core/site/key_file.hpp"
#include "core/store/open_store.hpp"

namespace aza::test {
namespace {

/// Returns the error, if any.
std::string run_on_postgres(const std::string& uri, const std::string& sql) {
    PGconn* connection = PQconnectdb(uri.c_str());
    PQsetNoticeProcessor(
        connection, [](void*, const char*) {}, nullptr);
    PQclear(PQexec(connection, sql.c_str()));
    std::string error = PQerrorMessage(connection);
    PQfinish(connection);
    return error;
}

std::string run_on_sqlite(const std::filesystem::path& file, const std::string& sql) {
    sqlite3* database = nullptr;
    sqlite3_open(file.c_str(), &database);
    sqlite3_busy_timeout(database, 5000);
    const bool done = sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK;
    std::string error = done ? "" : sqlite3_errmsg(database);
    sqlite3_close(database);
    return error;
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
    const bool in_memory = std::getenv("TMPDIR") == nullptr && ::access("/dev/shm", W_OK) == 0;
    std::string name = (in_memory ? "/dev/shm" : std::filesystem::temp_directory_path()) / "aza-test-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) {
        throw_file_error("create", name);
    }
    path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

TestSite::TestSite(Start start) {
    settings_.terminal = first_terminal;
    settings_.data_folder = folder_.path() / first_terminal;
    settings_.policy.cost = {1, 8};
    if (const char* server = std::getenv("AZA_TEST_DATABASE")) {
        schema_ = "test_" + crypto::to_hex(crypto::random_bytes(8));
        const std::string uri = server;
        settings_.database =
            uri + (uri.find('?') == std::string::npos ? "?" : "&") + "options=-csearch_path%3D" + schema_;
        run_sql("CREATE SCHEMA " + schema_);
    }
    if (start == Start::created) {
        Site::create(settings_, clock());
    }
}

TestSite::~TestSite() {
    site_.reset();
    if (on_postgres()) {
        run_on_postgres(settings_.database, "SET lock_timeout = '2s'; DROP SCHEMA " + schema_ + " CASCADE");
    }
}

Site& TestSite::site() {
    return site_ ? *site_ : restart();
}

Site& TestSite::restart() {
    site_.reset();
    return site_.emplace(open());
}

Site TestSite::open(const std::string& terminal) {
    return open(terminal, *this);
}

Site TestSite::open(const std::string& terminal, Steering& steering) {
    const auto folder = folder_.path() / terminal;
    make_private_folder(folder);
    auto store = open_store(
        settings_, [] { return Time(); }, Store::Opening::existing);
    return {steered(std::move(store), steering), read_key(key_file(data_folder())).value(), terminal, folder};
}

void TestSite::run_sql(const std::string& sql) const {
    const std::string error = on_postgres() ? run_on_postgres(settings_.database, sql)
                                            : run_on_sqlite(sqlite_file(data_folder()), sql);
    if (!error.empty()) {
        throw std::runtime_error(sql + ": " + error);
    }
}

}  // namespace aza::test
