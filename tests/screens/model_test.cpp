#include <doctest/doctest.h>

#include <map>
#include <set>

#include "tests/screens/model_moves.hpp"

using namespace aza;
using namespace aza::kiosk;
using namespace aza::test::moves;

namespace {

using Names = std::set<std::string>;

std::map<std::string, Event> one_of_each_event() {
    std::map<std::string, Event> events;
    const auto add = [&](const char* name, Event event) { events.emplace(name, std::move(event)); };
    add("FirstAccount", event::FirstAccount{});
    add("Name", event::Name{});
    add("Tile", event::Tile{});
    add("Password", event::Password{});
    add("Pin", event::Pin{});
    add("Unlock", event::Unlock{});
    add("Invitation", event::Invitation{});
    add("Code", event::Code{});
    add("ClaimToken", event::ClaimToken{});
    add("SwitchAuthenticator", event::SwitchAuthenticator{});
    add("OpenAuthenticators", event::OpenAuthenticators{});
    add("DeclineOffer", event::DeclineOffer{});
    add("CodesSaved", event::CodesSaved{});
    add("Print", event::Print{});
    add("NewPassword", event::NewPassword{});
    add("NewPin", event::NewPin{});
    add("Badge", event::Badge{});
    add("ConfirmPassword", event::ConfirmPassword{});
    add("SaveProfile", event::SaveProfile{});
    add("Cancel", event::Cancel{});
    add("Lock", event::Lock{});
    add("SignOut", event::SignOut{});
    add("OpenInvitation", event::OpenInvitation{});
    add("OpenProfile", event::OpenProfile{});
    add("OpenEditProfile", event::OpenEditProfile{});
    add("OpenChange", event::OpenChange{Change::password});
    add("UsePassword", event::UsePassword{});
    add("TakeOver", event::TakeOver{});
    add("Copy", event::Copy{});
    add("FormError", event::FormError{});
    add("Answer", event::Answer{7, Reply{NeedCode{}}});
    add("AppStarted", event::AppStarted{"anna.simic"});
    add("AppWindows", event::AppWindows{"nobody"});
    add("AppEnded", event::AppEnded{"anna.simic"});
    add("EndWork", event::EndWork{"sahin"});
    add("KeepWork", event::KeepWork{});
    add("Stay", event::Stay{});
    add("ShowKeyboard", event::ShowKeyboard{});
    add("ArrangeWindow", event::ArrangeWindow{});
    add("ShutDown", event::ShutDown{});
    add("Administer", event::Administer{admin::Search{}});
    return events;
}

/// The events that change the scene.
Names accepted_by(const std::string& scene, bool busy) {
    Names accepted;
    for (auto& [name, event] : one_of_each_event()) {
        Model model = test::scene_named(scene).model;
        model.busy = busy;
        const std::size_t state = model.state.index();
        const Outcome outcome = transition(model, std::move(event), {});
        if (outcome.changed || !outcome.effects.empty() || model.state.index() != state || model.visit != 0) {
            accepted.insert(name);
        }
    }
    return accepted;
}

}  // namespace

TEST_CASE("every state ignores every event that does not belong to it") {
    // Status, Tick, Prefer, PowerButton and the two of a badge tap belong everywhere.
    REQUIRE(one_of_each_event().size() + 6 == std::variant_size_v<Event>);
    const std::map<std::string, Names> belonging{
        {"starting", {}},
        {"out_of_service", {}},
        {"empty_store", {}},
        {"first_account", {"FirstAccount", "FormError", "Cancel"}},
        {"sign_in", {"Name", "Tile", "Password", "OpenInvitation", "Cancel"}},
        {"pin", {"Pin", "UsePassword", "Cancel"}},
        {"invitation", {"Invitation", "Cancel"}},
        {"new_password", {"NewPassword", "FormError", "Cancel"}},
        {"code", {"Code", "Cancel"}},
        {"enroll", {"Code", "SwitchAuthenticator", "Cancel"}},
        {"token", {"ClaimToken", "SwitchAuthenticator", "Cancel"}},
        {"authenticators", {"OpenChange", "Lock", "Cancel"}},
        {"backup_codes", {"CodesSaved", "Print", "Copy", "FormError", "Cancel"}},
        {"home", {"OpenProfile", "OpenChange", "Lock", "SignOut"}},
        {"profile", {"OpenEditProfile", "OpenChange", "Lock", "SignOut", "Cancel"}},
        {"edit_profile", {"SaveProfile", "Lock", "Cancel"}},
        {"confirm_password_0", {"ConfirmPassword", "Lock", "Cancel"}},
        {"new_pin", {"NewPin", "FormError", "Lock", "Cancel"}},
        {"link_badge", {"Badge", "Lock", "Cancel"}},
        {"make_room", {"EndWork", "Cancel", "Lock"}},
        {"handover", {"AppStarted", "Lock"}},
        {"app", {"OpenProfile", "Lock", "SignOut", "ShowKeyboard", "ArrangeWindow"}},
        {"locked", {"Unlock", "Pin", "TakeOver", "Cancel"}},
        {"admin_people", {"Administer", "Lock", "Cancel"}},
        {"shut_down", {"ShutDown", "Cancel"}},
    };
    REQUIRE(belonging.size() == std::variant_size_v<State>);
    const Names urgent{"Lock", "AppStarted", "AppEnded", "ShowKeyboard", "ArrangeWindow"};
    for (const auto& entry : belonging) {
        const std::string& scene = entry.first;
        CAPTURE(scene);
        Names expected = entry.second;
        if (test::scene_named(scene).model.session) {
            expected.insert("AppEnded");
        }
        CHECK(accepted_by(scene, false) == expected);
        Names while_busy;
        std::set_intersection(urgent.begin(), urgent.end(), expected.begin(), expected.end(),
                              std::inserter(while_busy, while_busy.end()));
        CHECK(accepted_by(scene, true) == while_busy);
    }
}

TEST_CASE("an answer that comes after a lock is dropped") {
    Model model = test::scene_named("confirm_password_0").model;
    transition(model, event::ConfirmPassword{}, {});
    const unsigned serial = model.serial;
    transition(model, event::Lock{}, {});
    transition(model, event::Unlock{}, {});
    CHECK_FALSE(transition(model, event::Answer{serial, Reply{NeedNewPassword{}}}, {}).changed);
    CHECK(model.in<state::Locked>());
}

TEST_CASE("walking away from any screen brings a warning, then a wiped sign-in or the lock") {
    for (test::Scene& scene : test::all_scenes()) {
        Model& model = scene.model;
        CAPTURE(scene.name);
        // These have deadlines of their own.
        if (model.in<state::MakeRoom>() || scene.name == "app_closing") {
            continue;
        }
        const bool had_app = model.app_running();
        const int limit = model.in<state::Enroll, state::Token, state::BackupCodes>() ? 300
                          : model.in<state::App, state::Handover>()                   ? 180
                                                                                      : 60;
        idle_for(model, limit - 16, true);
        CHECK_FALSE(model.timeout.has_value());
        idle_for(model, limit - 1, true);
        CHECK(model.timeout == Instant{} + Seconds{limit});
        CHECK(model.visit == 0);
        CHECK(causes<effect::Forget>(idle_for(model, limit, true)));
        CHECK(model.visit == 1);
        CHECK_FALSE(model.signed_in());
        CHECK((had_app ? model.in<state::Locked>() : model.in<state::SignIn, state::OutOfService>()));
    }
}

TEST_CASE("input ends the warning, and an untouched sign-in screen never warns") {
    Model model = test::scene_named("code").model;
    idle_for(model, 50);
    transition(model, event::Tick{}, Instant{} + Seconds{51});
    CHECK_FALSE(model.timeout.has_value());

    Model resting = test::scene_named("sign_in").model;
    CHECK_FALSE(idle_for(resting, 3600).changed);
}

TEST_CASE("a limit counts down, and its message goes when it ends") {
    Model model = test::scene_named("sign_in").model;
    transition(model, event::Password{}, {});
    CHECK(causes<effect::DropTypeAhead>(
        transition(model, event::Answer{model.serial, Reply{Denial{Reason::limited, Seconds{200}}}}, {})));
    idle_for(model, 199);
    CHECK(model.notice.value().text == Text::limited);
    idle_for(model, 200);
    CHECK_FALSE(model.notice.has_value());
}

TEST_CASE("a revoked session ends its application, locked or not; a moved one locks") {
    for (const char* scene : {"app", "locked"}) {
        Model model = test::scene_named(scene).model;
        CHECK(causes<effect::StopApp>(report(model, Standing::Session::revoked)));
        CHECK_FALSE(model.session.has_value());
    }
    Model model = test::scene_named("app").model;
    CHECK_FALSE(report(model, Standing::Session::valid).changed);
    CHECK_FALSE(causes<effect::StopApp>(report(model, Standing::Session::moved)));
    CHECK(model.in<state::Locked>());
}

TEST_CASE("an outage is shown, keeps the session, and clears by itself") {
    Model model = test::scene_named("app").model;
    transition(model, event::Status{.fault = Fault::Kind::unreachable}, {});
    CHECK(model.in<state::App>());
    CHECK(model.message({}).value().text == Text::working_offline);
    report(model, Standing::Session::valid);
    CHECK_FALSE(model.message({}).has_value());
}

TEST_CASE("the first account is offered only in a window") {
    for (const bool windowed : {false, true}) {
        Model model{.windowed = windowed};
        transition(model, event::Status{.lobby = Lobby{.never_held_account = true}}, {});
        CHECK(name_of(model.state) == (windowed ? "first_account" : "empty_store"));
    }
}

TEST_CASE("the profile offers what the four AZA_2FA combinations allow") {
    for (const bool enabled : {false, true}) {
        for (const bool required : {false, true}) {
            Model model = test::scene_named("profile_everything").model;
            model.settings.policy.two_factor_enabled = enabled;
            model.settings.policy.two_factor_required = required;
            CHECK(model.offers(Change::disable_2fa) == (enabled && !required));
            CHECK(model.offers(Change::new_phone) == enabled);
            CHECK(model.offers(Change::badge) == enabled);
            model.session->profile.totp_active = false;
            CHECK(model.offers(Change::enable_2fa) == enabled);
        }
    }
}

TEST_CASE("two or fewer backup codes bring a warning") {
    Model model = test::scene_named("home_everything").model;
    CHECK(model.message({}).value().text == Text::few_backup_codes);
    model.session->profile.backup_codes_left = 3;
    CHECK_FALSE(model.message({}).has_value());
}
