#include <unistd.h>

#include <cstdlib>

#include "core/config/config_file.hpp"
#include "tests/core/data/helpers.hpp"

namespace aza::test {
namespace {

class ScopedVariable {
public:
    ScopedVariable(const char* name, const std::string& value) : name_(name) {
        if (const char* old = std::getenv(name)) {
            old_ = old;
        }
        ::setenv(name, value.c_str(), 1);
    }
    ScopedVariable(const ScopedVariable&) = delete;
    ScopedVariable& operator=(const ScopedVariable&) = delete;
    ~ScopedVariable() { old_ ? ::setenv(name_, old_->c_str(), 1) : ::unsetenv(name_); }

private:
    const char* name_;
    std::optional<std::string> old_;
};

}  // namespace

TEST_CASE("settings: every key reaches its field") {
    Settings settings;
    apply_config(settings,
                 R"({"issuer": "I", "language": "it", "terminal": "T", "database": "postgresql://a,b/aza",
        "app_command": ["app", ""], "kiosk_user": "K", "app_user": "A", "idle_lock_seconds": 2, "quick_return_hours": 9,
        "practice_name": "P", "room": "R", "keyboard_layout": "ch-fr", "theme": "dark", "large_text": true,
        "show_recent_users": false, "screen_timeout_seconds": 3, "enrollment_timeout_seconds": 4, "print_command": ["lp"],
        "ticket_audience": "U", "home_template": "/h", "lock_other_terminals": false, "two_factor_required": true,
        "argon2_passes": 3, "argon2_memory_mib": 128})",
                 "f");
    const Policy& policy = settings.policy;
    CHECK(policy.issuer + settings.terminal + settings.kiosk_user + settings.app_user +
              settings.practice_name + settings.room + policy.ticket_audience +
              settings.home_template.string() + settings.database ==
          "ITKAPRU/hpostgresql://a,b/aza");
    CHECK((settings.language == Language::it && settings.keyboard_layout == KeyboardLayout::swiss_french &&
           settings.theme == Theme::dark));
    CHECK((settings.app_command == std::vector<std::string>{"app", ""} &&
           settings.print_command.at(0) == "lp"));
    CHECK((settings.idle_lock.count() == 2 && settings.screen_timeout.count() == 3 &&
           settings.enrollment_timeout.count() == 4 && policy.quick_return.count() == 9));
    CHECK((settings.large_text && !policy.show_recent_users && !policy.lock_other_terminals &&
           policy.two_factor_required));
    CHECK(policy.cost == crypto::Cost{3, 128 * 1024});
}

TEST_CASE("settings: an unknown key, a repeated key or a bad value is named with its line") {
    for (const std::string field :
         {R"("two_factor_enabled": false)", R"("room": "again")", R"("language": "es")", R"("issuer": "")",
          R"("terminal": "a\nb")", R"("argon2_passes": 1)", R"("argon2_memory_mib": 63)",
          R"("idle_lock_seconds": 1)", R"("idle_lock_seconds": 2.5)",
          R"("quick_return_hours": 18446744073709551615)", R"("large_text": "yes")",
          R"("app_command": "app --kiosk")", R"("app_command": ["app", 1])", R"("home_template": "skel")",
          R"("database": "host=a")", R"("database": "postgresql://a/b?nonsense=1")"}) {
        CAPTURE(field);
        Settings settings;
        const auto apply = [&] { apply_config(settings, "{\"room\": \"R\",\r\n" + field + "}", "f"); };
        CHECK(refused_with("f, line 2: ", apply));
        CHECK(refused_with("'" + field.substr(1, field.find('"', 1) - 1) + "'", apply));
    }
}

TEST_CASE("settings: the locale chooses the language, and German is the default") {
    const TemporaryFolder folder;
    for (const auto& [locale, language] : {std::pair{"fr_CH.UTF-8", Language::fr},
                                           {"it", Language::it},
                                           {"en_GB", Language::en},
                                           {"C.UTF-8", Language::de},
                                           {"es_ES", Language::de}}) {
        const ScopedVariable variable("LC_ALL", locale);
        const bool chosen = load_settings(folder.path(), {}).language == language;
        CHECK(chosen);
    }
}

TEST_CASE("settings: the default folder follows XDG, or for root the package") {
    const TemporaryFolder folder;
    const bool packaged = ::geteuid() == 0 && std::filesystem::exists("/var/lib/aza-kiosk");
    const ScopedVariable base("XDG_DATA_HOME", folder.path());
    CHECK(load_settings({}, {}).data_folder == (packaged ? "/var/lib" : folder.path()) / "aza-kiosk");
    CHECK(refused_with("there is no file",
                       [&] { load_settings(folder.path(), folder.path() / "absent.json"); }));
}

}  // namespace aza::test
