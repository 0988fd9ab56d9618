#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.hpp"
#include "core/crypto/primitives.hpp"

namespace aza {

enum class Language { de, fr, it, en };
enum class KeyboardLayout { swiss_german, swiss_french, german, us };
enum class Theme { light, dark };

/// What the sign-in rules take from a terminal's settings.
struct Policy {
    std::string issuer = "AzA";
    std::string ticket_audience = "aza-practice";
    /// Only AZA_2FA_ENABLED turns this off; config.json cannot.
    bool two_factor_enabled = true;
    bool two_factor_required = false;
    crypto::Cost cost;
    /// Zero turns quick return off.
    std::chrono::hours quick_return{0};
    bool lock_other_terminals = true;
    bool show_recent_users = true;
    /// How many people's sessions stay open. With 1, a newcomer's sign-in ends the one before.
    int open_sessions = 1;
};

/// Flags, environment and config.json, merged and checked.
struct Settings {
    std::filesystem::path data_folder;
    /// Empty when there is no file.
    std::filesystem::path config_file;
    std::string terminal;
    /// A libpq URI; empty for SQLite.
    std::string database;
    /// The sign-on service's public address and issuer; empty when there is none.
    std::string sso_url;
    Policy policy;

    /// The issuer and the terminal's name, unless set.
    std::string practice_name;
    std::string room;
    /// The locale's language if it is one of the four, else German, unless set.
    Language language = Language::de;
    /// Follows the language on screen, unless set.
    std::optional<KeyboardLayout> keyboard_layout;
    Theme theme = Theme::light;
    bool large_text = false;
    Seconds screen_timeout{60};
    Seconds enrollment_timeout{300};
    /// Zero is never.
    std::chrono::minutes screen_off{0};
    /// As xrandr names it. Empty leaves it to the kiosk to find out.
    std::string touch_monitor;
    /// Part of the name of a keyboard that is a badge reader.
    std::string badge_reader;
    std::vector<std::string> print_command;

    std::vector<std::string> app_command;
    Seconds idle_lock{180};
    /// Leaves PC/SC open to the applications although badges are in use.
    bool app_card_readers = false;
    std::string kiosk_user;
    std::string app_user;
    std::filesystem::path home_template = "/etc/skel";
};

/// The language of a terminal whose settings name none.
Language locale_language();

/// Takes the values of --data and --config. Throws BadInput, naming the key, variable or line at fault.
Settings load_settings(const std::optional<std::filesystem::path>& data_folder,
                       const std::optional<std::filesystem::path>& config_file);

}  // namespace aza
