#include "tests/screens/scenes.hpp"

#include <stdexcept>

#include "tests/screens/real_grant.hpp"

namespace aza::test {
namespace {

using namespace kiosk;

constexpr Time scene_time{Seconds{1'800'001'212}};

std::vector<Person> staff() {
    return {{"anna.simic", "Dr. med. Anna Šimić", "Dermatologie", "Praxis am Zürichsee"},
            {"sahin", "Elif Şahin"},
            {"papadopoulou", "Ελένη Παπαδοπούλου"},
            {"ivanova", "Ольга Иванова"},
            {"odd", "Dr. A##B %s%n"},
            {"long", "Prof. Dr. med. Maximiliane Oberhänsli-Schwarzenberger"}};
}

std::vector<AuthenticatorInfo> five_authenticators() {
    using enum AuthenticatorInfo::Kind;
    return {{phone, "1", 6, std::nullopt},
            {phone, "3", 6, scene_time},
            {token, "0012345678", 6, scene_time},
            {token, "8659623741052", 8, scene_time},
            {token, "OATH00A1B2C3D4E5F6-2027-000042", 8, scene_time}};
}

Model visitor_at(State state, std::size_t tiles = 0) {
    Model model{.settings = scene_settings(), .windowed = true, .state = std::move(state)};
    model.lobby.recent_users = staff();
    model.lobby.recent_users.resize(tiles);
    return model;
}

Model owner_at(State state, bool everything) {
    Model model = visitor_at(std::move(state));
    model.session = Session{.profile = {staff().front(), everything, 2, false, everything, everything},
                            .recap = {.last_sign_in = scene_time, .last_terminal = "empfang"},
                            .locked = model.in<state::Locked, state::SignIn, state::ShutDown>(),
                            .quick_return = everything};
    if (everything) {
        using Kind = Recap::AdminAction::Kind;
        model.session->profile.role = Role::admin;
        model.session->profile.authenticators = {five_authenticators().at(1), five_authenticators().at(2)};
        model.session->recap.failed_attempts = 12;
        for (const Kind kind : {Kind::disabled, Kind::enabled, Kind::unlocked, Kind::reset}) {
            model.session->recap.admin_actions.push_back({kind, scene_time});
        }
    } else {
        model.settings.policy.quick_return = {};
    }
    if (model.in<state::App, state::Handover, state::Locked, state::SignIn, state::MakeRoom,
                 state::ShutDown>()) {
        model.settings.app_command = {"practice"};
    }
    return model;
}

/// With the locked work of so many colleagues, on a terminal with `places`.
Model among_colleagues(Model model, std::size_t count, int places) {
    std::vector<Person> people = staff();
    people.insert(people.end(), {{"beat", "Beat Muster"}, {"carla", "Carla Rossi"}});
    model.settings.policy.open_sessions = places;
    for (std::size_t index = 1; index <= count; ++index) {
        model.background.push_back({.profile = {people.at(index)}, .locked = true});
    }
    return model;
}

Model working_in(std::size_t windows, state::App screen = {}) {
    Model model = owner_at(screen, false);
    const std::array titles{"Krankengeschichte – Frau Keller, 14.03.1961 – Praxis am Zürichsee", "Labor", "",
                            "ليلى"};
    for (std::size_t index = 0; index < windows; ++index) {
        model.session->windows.push_back(
            {static_cast<std::int64_t>(index), titles.at(index % titles.size()), index == 1});
    }
    model.session->app_appeared = true;
    return model;
}

State making_room() {
    return state::MakeRoom{real_grant(), staff().at(1)};
}

State enrollment() {
    return state::Enroll{{Secret("GEZDGNBVGY3TQOJQWMWMWMWMGY3TQOJQ"), Secret(scene_uri)}};
}

State backup_codes(bool enrolling) {
    state::BackupCodes state{{}, enrolling};
    for (const char* code :
         {"3F736029", "E80FB916", "3009A95C", "31E9723B", "25667D51", "851FFCEE", "8C5FFADE", "DDAADDAA"}) {
        state.codes.emplace_back(code);
    }
    return state;
}

}  // namespace

Settings scene_settings() {
    Settings settings{.practice_name = "Praxis am Zürichsee", .room = "Empfang", .print_command = {"lp"}};
    settings.policy.quick_return = std::chrono::hours{10};
    return settings;
}

std::vector<Scene> all_scenes() {
    std::vector<Scene> scenes;
    const auto add = [&](std::string name, Model model, std::string option = {}) -> Model& {
        return scenes.emplace_back(Scene{std::move(name), std::move(model), std::move(option)}).model;
    };
    const Person anna = staff().front();
    add("starting", visitor_at(state::Starting{}));
    add("start_problem",
        visitor_at(state::OutOfService{
            .detail =
                "the configuration: with kiosk_user and app_user set, /etc/aza-kiosk/config.json must be "
                "owned by root and writable by nobody else"}))
        .notice = Notice{.text = Text::start_permissions, .values = {"/etc/aza-kiosk/config.json"}};
    add("out_of_service", visitor_at(state::OutOfService{Fault::Kind::wrong_key})).fault =
        Fault::Kind::wrong_key;
    add("empty_store", visitor_at(state::EmptyStore{})).blank = true;
    add("first_account", visitor_at(state::FirstAccount{}));
    add("sign_in", visitor_at(state::SignIn{}));
    add("sign_in_tiles", visitor_at(state::SignIn{anna}, 3), "key.symbols").notice =
        Notice{Text::wrong_password, Notice::Tone::error, {}, Instant{} + Seconds{272}};
    add("sign_in_many_tiles", visitor_at(state::SignIn{}, 6), "key.accents");
    add("sign_in_other_scripts", visitor_at(state::SignIn{})).lobby.recent_users = {
        {"chen", "陈静"},      {"leila", "ليلى"},       {"kavitha", "கவிதா"},
        {"kim", "Dr. 김민준"}, {"nino", "ნინო ბერიძე"}, {"noa", "נועה"}};
    add("sign_in_take_over", owner_at(state::SignIn{}, false), "key.shift");
    add("pin", visitor_at(state::Pin{anna}));
    add("invitation", visitor_at(state::Invitation{}));
    add("new_password", visitor_at(state::NewPassword{anna}));
    add("code", visitor_at(state::Code{anna}));
    add("code_backup", visitor_at(state::Code{anna}), "backup");
    add("code_token", visitor_at(state::Code{anna, {five_authenticators().back()}})).notice =
        Notice{.text = Text::wrong_code, .wording = Text::wrong_token_code};
    add("code_both_lengths", visitor_at(state::Code{anna, five_authenticators()}));
    add("token", visitor_at(state::Token{std::get<state::Enroll>(enrollment()).enrollment}));
    add("token_only", owner_at(state::Token{{.token_only = true}}, true));
    add("enroll", visitor_at(enrollment()));
    std::get<state::Enroll>(add("enroll_additional", owner_at(enrollment(), true)).state)
        .enrollment.additional = true;
    auto& renewal =
        std::get<state::Enroll>(add("enroll_new_phone", visitor_at(enrollment())).state).enrollment;
    renewal.label = "anna.simic (2, 2027-01-15)";
    renewal.old_entry = NeedEnrollment::OldEntry::still_needed;
    add("enroll_secret", visitor_at(enrollment()), "reveal");
    add("backup_codes", visitor_at(backup_codes(true)), "saved");
    add("backup_codes_qr", visitor_at(backup_codes(false)), "qr_code");
    add("home", owner_at(state::Home{}, false));
    add("home_everything", owner_at(state::Home{}, true));
    add("profile", owner_at(state::Profile{}, false));
    add("profile_everything", owner_at(state::Profile{}, true));
    add("authenticators", owner_at(state::Authenticators{}, true));
    add("authenticators_five", owner_at(state::Authenticators{}, true)).session->profile.authenticators =
        five_authenticators();
    Model& last = add("authenticators_last", owner_at(state::Authenticators{}, true));
    last.session->profile.authenticators.resize(1);
    last.settings.policy.two_factor_required = true;
    add("confirm_replace_phones", owner_at(state::ConfirmPassword{Change::new_phone}, true))
        .session->profile.authenticators = five_authenticators();
    add("edit_profile", owner_at(state::EditProfile{}, false));
    for (int change = 0; change <= static_cast<int>(Change::remove_authenticator); ++change) {
        add("confirm_password_" + std::to_string(change),
            owner_at(state::ConfirmPassword{Change{change}, five_authenticators().at(3)}, true));
    }
    add("new_pin", owner_at(state::NewPin{}, true));
    add("link_badge", owner_at(state::LinkBadge{}, true));
    add("new_pin_offered", visitor_at(state::NewPin{.offered = true}));
    add("link_badge_offered", visitor_at(state::LinkBadge{.offered = true}));
    add("handover", owner_at(state::Handover{}, false));
    add("make_room", among_colleagues(owner_at(making_room(), false), 2, 2));
    add("make_room_for_memory", among_colleagues(owner_at(making_room(), false), 2, 4));
    add("app_starting", owner_at(state::App{}, false));
    add("app", working_in(1));
    add("app_windows", working_in(2));
    add("app_keyboard", working_in(9, {.keyboard = state::App::Keyboard::by_button}));
    add("app_closing", working_in(1, {.closing = state::App::Closing{{}, Instant{} + Seconds{9}, true}}));
    add("app_alarm", owner_at(state::App{}, true));
    add("app_warning", owner_at(state::App{}, true)).timeout = Instant{} + Seconds{12};
    add("locked", owner_at(state::Locked{}, false));
    add("locked_expired", owner_at(state::Locked{}, true)).session->expired = true;
    add("locked_pin", owner_at(state::Locked{}, true));
    for (const std::size_t count : {2, 7}) {
        const std::string suffix = "_of_" + std::to_string(count + 1);
        add("locked" + suffix, among_colleagues(owner_at(state::Locked{}, false), count, 8));
        add("locked_pin" + suffix, among_colleagues(owner_at(state::Locked{}, true), count, 8));
        add("sign_in" + suffix, among_colleagues(owner_at(state::SignIn{}, false), count, 8))
            .lobby.recent_users = staff();
    }
    add("shut_down", among_colleagues(owner_at(state::ShutDown{}, false), 7, 8));
    for (Scene& scene : administration_scenes(staff(), [] { return owner_at(state::Home{}, true); })) {
        scenes.push_back(std::move(scene));
    }
    return scenes;
}

Scene scene_named(const std::string& name) {
    for (Scene& scene : all_scenes()) {
        if (scene.name == name) {
            return std::move(scene);
        }
    }
    throw std::invalid_argument("no scene is called " + name);
}

Environment environment_for(const Model& model, platform::Size panel) {
    // The bar's button for a second monitor is tried on the busiest of its scenes.
    const bool busiest = model.session && model.session->windows.size() > 2;
    return {.area = panel,
            .pixels_per_millimetre = 96 / 25.4F,
            .monitors = busiest ? 2U : 1U,
            .time = scene_time};
}

void show(View& view, Scene& scene, const Environment& environment) {
    static unsigned visits = 1'000'000;
    scene.model.visit = visits += 1000;
    view.draw(scene.model, environment);
    if (!scene.option.empty()) {
        view.interaction().option(scene.option) = true;
        view.draw(scene.model, environment);
    }
}

}  // namespace aza::test
