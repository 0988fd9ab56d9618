#include "core/config/config_file.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "core/base/fault.hpp"
#include "core/config/web_address.hpp"
#include "core/import/json_file.hpp"
#include "core/import/words.hpp"
#include "core/store/postgres_address.hpp"

namespace aza {
namespace {

constexpr std::int64_t seconds_in_a_day = 24 * 60 * 60;

/// One line of text.
std::string config_line(const JsonField& field, std::size_t longest) {
    std::string text(without_outer_space(field.text()));
    if (text.size() > longest) {
        field.refuse("must not be longer than " + std::to_string(longest) + " bytes");
    }
    if (std::any_of(text.begin(), text.end(),
                    [](unsigned char byte) { return byte < 0x20 || byte == 0x7f; })) {
        field.refuse("must not hold control characters");
    }
    return text;
}

std::string config_name(const JsonField& field, std::size_t longest = 100) {
    std::string name = config_line(field, longest);
    if (name.empty()) {
        field.refuse("must not be empty");
    }
    return name;
}

template <class Value>
Value config_choice(const JsonField& field, std::initializer_list<std::pair<const char*, Value>> choices) {
    std::string names;
    for (const auto& [name, value] : choices) {
        if (plain_words(field.text(), "-") == name) {
            return value;
        }
        names += (names.empty() ? "" : ", ") + std::string(name);
    }
    field.refuse("must be one of " + names);
}

std::vector<std::string> config_command(const JsonField& field) {
    if (std::holds_alternative<std::string>(field.value)) {
        field.refuse(R"(must be a list of arguments, such as ["program", "argument"]; no shell is used)");
    }
    const auto& arguments = field.texts();
    if (!arguments.empty() && arguments.front().empty()) {
        field.refuse("must start with a program");
    }
    for (const std::string& argument : arguments) {
        if (argument.find('\0') != std::string::npos) {
            field.refuse("must not hold a zero character");
        }
    }
    return arguments;
}

std::string config_database(const JsonField& field) {
    std::string uri = config_line(field, 4096);
    try {
        if (!uri.empty()) {
            parse_postgres_uri(uri);
        }
    } catch (const BadInput& error) {
        field.refuse(error.what());
    }
    return uri;
}

std::string config_sso_url(const JsonField& field) {
    std::string url = config_line(field, 4096);
    try {
        if (!url.empty()) {
            parse_issuer_address(url);
        }
    } catch (const BadInput& error) {
        field.refuse(error.what());
    }
    return url;
}

std::filesystem::path config_path(const JsonField& field) {
    std::filesystem::path path = config_name(field, 4096);
    if (!path.is_absolute()) {
        field.refuse("must be an absolute path");
    }
    return path;
}

std::map<std::string, std::function<void(const JsonField&)>> config_keys(Settings& settings) {
    using Field = const JsonField&;
    Policy& policy = settings.policy;
    const auto flag = [](bool& target) { return [&target](Field field) { target = field.flag(); }; };
    const auto name = [](std::string& target) {
        return [&target](Field field) { target = config_name(field); };
    };
    const auto optional_name = [](std::string& target) {
        return [&target](Field field) { target = config_line(field, 200); };
    };
    const auto seconds = [](Seconds& target) {
        return [&target](Field field) { target = Seconds(field.number(2, seconds_in_a_day)); };
    };
    return {
        {"issuer", name(policy.issuer)},
        {"terminal", name(settings.terminal)},
        {"practice_name", optional_name(settings.practice_name)},
        {"room", optional_name(settings.room)},
        {"kiosk_user", optional_name(settings.kiosk_user)},
        {"app_user", optional_name(settings.app_user)},
        {"touch_monitor", optional_name(settings.touch_monitor)},
        {"open_sessions", [&](Field field) { policy.open_sessions = static_cast<int>(field.number(1, 8)); }},
        {"screen_off_minutes",
         [&](Field field) { settings.screen_off = std::chrono::minutes(field.number(0, 24 * 60)); }},
        {"badge_reader", optional_name(settings.badge_reader)},
        {"app_card_readers", flag(settings.app_card_readers)},
        {"large_text", flag(settings.large_text)},
        {"show_recent_users", flag(policy.show_recent_users)},
        {"lock_other_terminals", flag(policy.lock_other_terminals)},
        {"two_factor_required", flag(policy.two_factor_required)},
        {"idle_lock_seconds", seconds(settings.idle_lock)},
        {"screen_timeout_seconds", seconds(settings.screen_timeout)},
        {"enrollment_timeout_seconds", seconds(settings.enrollment_timeout)},
        {"ticket_audience", [&](Field field) { policy.ticket_audience = config_name(field, 255); }},
        {"database", [&](Field field) { settings.database = config_database(field); }},
        {"sso_url", [&](Field field) { settings.sso_url = config_sso_url(field); }},
        {"app_command", [&](Field field) { settings.app_command = config_command(field); }},
        {"print_command", [&](Field field) { settings.print_command = config_command(field); }},
        {"home_template", [&](Field field) { settings.home_template = config_path(field); }},
        {"quick_return_hours",
         [&](Field field) { policy.quick_return = std::chrono::hours(field.number(0, 24)); }},
        {"argon2_passes",
         [&](Field field) { policy.cost.passes = static_cast<std::uint32_t>(field.number(2, 16)); }},
        {"argon2_memory_mib",
         [&](Field field) {
             policy.cost.memory_kib = static_cast<std::uint32_t>(1024 * field.number(64, 1024));
         }},
        {"language",
         [&](Field field) {
             settings.language = config_choice<Language>(
                 field,
                 {{"de", Language::de}, {"fr", Language::fr}, {"it", Language::it}, {"en", Language::en}});
         }},
        {"keyboard_layout",
         [&](Field field) {
             settings.keyboard_layout =
                 config_choice<KeyboardLayout>(field, {{"ch-de", KeyboardLayout::swiss_german},
                                                       {"ch-fr", KeyboardLayout::swiss_french},
                                                       {"de", KeyboardLayout::german},
                                                       {"us", KeyboardLayout::us}});
         }},
        {"theme",
         [&](Field field) {
             settings.theme = config_choice<Theme>(field, {{"light", Theme::light}, {"dark", Theme::dark}});
         }},
    };
}

}  // namespace

void apply_config(Settings& settings, std::string_view bytes, const std::string& file) {
    const auto keys = config_keys(settings);
    for (const JsonField& field : parse_json_fields(bytes, file)) {
        if (const auto found = keys.find(field.key); found != keys.end()) {
            found->second(field);
            continue;
        }
        const std::string start = plain_words(field.key, "_").substr(0, 4);
        const auto near = keys.lower_bound(start);
        const bool close = start.size() == 4 && near != keys.end() && near->first.starts_with(start);
        field.refuse("is not a known setting" + (close ? "; did you mean '" + near->first + "'?" : ""));
    }
}

}  // namespace aza
