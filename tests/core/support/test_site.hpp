// A throwaway practice. It lives in SQLite or, when AZA_TEST_DATABASE holds a libpq URI, in a fresh schema
// on that server.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "core/site/site.hpp"
#include "tests/core/support/steered_store.hpp"

namespace aza::test {

/// Goes away with all that it holds. Unless TMPDIR is set it is in memory, where no commit waits for a disk.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

/// `now` and the switches of Steering act on every Site that was opened from here.
class TestSite : public Steering {
public:
    static constexpr const char* first_terminal = "reception";
    /// With `blank` there is neither key nor store, as before a restore.
    enum class Start { created, blank };

    explicit TestSite(Start start = Start::created);
    ~TestSite();

    /// The first terminal.
    Site& site();
    /// Closes and reopens the first terminal. References to it stay valid.
    Site& restart();
    /// Closes the first terminal, until `site` is called again.
    void close() { site_.reset(); }
    /// A new connection, with a data folder for each terminal name. It must not outlive this object.
    Site open(const std::string& terminal = first_terminal);
    /// The same with a clock and switches of its own, for a second thread or an outage of one terminal.
    Site open(const std::string& terminal, Steering& steering);

    Clock clock() {
        return [this] { return now; };
    }
    void advance(Seconds time) { now += time; }

    /// The first terminal's, with the cheapest Argon2id.
    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] const Policy& policy() const { return settings_.policy; }
    [[nodiscard]] const std::filesystem::path& data_folder() const { return settings_.data_folder; }
    [[nodiscard]] bool on_postgres() const { return !settings_.database.empty(); }

    /// Changes the tables `records` and `audit` behind the program's back.
    void run_sql(const std::string& sql) const;

private:
    TemporaryFolder folder_;
    Settings settings_;
    std::string schema_;
    std::optional<Site> site_;
};

}  // namespace aza::test
