#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <set>

#include "app/kiosk/text/utf8.hpp"
#include "app/kiosk/ui/keyboard_layouts.hpp"
#include "tests/screens/driven_scene.hpp"

using namespace aza;
using namespace aza::kiosk;
using platform::Input;
using platform::Key;

namespace {

/// Taps every character key of the layer on show, with and without Shift, and returns what they typed.
std::string type_every_key(test::DrivenScene& driven) {
    std::string typed;
    for (const bool shift : {false, true}) {
        driven.view.interaction().option("key.shift") = shift;
        driven.redraw();
        for (const Control& key : std::vector(driven.view.interaction().controls())) {
            if (key.stroke.kind == Input::Kind::text) {
                driven.view.interaction().option("key.shift") = shift;
                driven.redraw();
                driven.tap(key.id);
                CHECK("key." + driven.text_of("name") == key.id);
                typed += driven.view.interaction().entry("name").take().text.view();
            }
        }
    }
    return typed;
}

template <class Wanted>
bool led_to(const test::DrivenScene& driven) {
    return driven.event && std::holds_alternative<Wanted>(*driven.event);
}

}  // namespace

TEST_CASE("each layout reaches all printable ASCII and the accents of the four languages, on any panel") {
    std::string wanted = "äöüÄÖÜßàâæçéèêëîïôœùûÿÀÂÆÇÉÈÊËÎÏÔŒÙÛŸìòóÌÒÓ";
    for (char character = ' '; character <= '~'; ++character) {
        wanted += character;
    }
    for (const platform::Size panel : {platform::Size{800, 480}, platform::Size{1280, 800}}) {
        for (const KeyboardLayout layout : keyboard_layouts) {
            test::DrivenScene driven("sign_in", panel);
            driven.view.preferences().keyboard_layout = layout;
            std::string typed = type_every_key(driven);
            for (const char* layer : {"key.symbols", "key.accents"}) {
                driven.tap(layer);
                typed += type_every_key(driven);
            }
            for (std::size_t at = 0; at < wanted.size(); at = next_character(wanted, at)) {
                const std::string character = wanted.substr(at, next_character(wanted, at) - at);
                CHECK_MESSAGE(typed.find(character) != std::string::npos, character);
            }
        }
    }
}

TEST_CASE("on-screen a, b, Backspace, c give ac, with the field still focused") {
    test::DrivenScene driven("sign_in");
    for (const char* key : {"key.a", "key.b", "key.backspace", "key.c"}) {
        driven.tap(key);
    }
    CHECK(driven.text_of("name") == "ac");
    CHECK(driven.view.interaction().focus() == "name");
}

TEST_CASE("Shift holds for one letter") {
    test::DrivenScene driven("sign_in");
    for (const char* key : {"key.shift", "key.Ü", "key.b"}) {
        driven.tap(key);
    }
    CHECK(driven.text_of("name") == "Üb");
}

TEST_CASE("the cursor moves by characters, not by bytes") {
    test::DrivenScene driven("sign_in");
    driven.type(U"aüЖz");
    for (const Key key : {Key::left, Key::backspace, Key::home, Key::right, Key::erase}) {
        driven.press(key);
    }
    driven.type(U"é");
    CHECK(driven.text_of("name") == "aéz");
}

TEST_CASE("a second Enter submits nothing, and does not skip the backup codes") {
    test::DrivenScene sign_in("sign_in");
    sign_in.type(U"anna");
    sign_in.press(Key::enter);
    sign_in.type(U"secret");
    sign_in.press(Key::enter);
    CHECK(led_to<event::Password>(sign_in));
    CHECK(sign_in.text_of("password").empty());
    sign_in.press(Key::enter);
    CHECK_FALSE(sign_in.event.has_value());

    test::DrivenScene codes("backup_codes_qr");
    codes.press(Key::enter);
    CHECK(led_to<event::FormError>(codes));
    codes.type(U" ");
    codes.press(Key::enter);
    CHECK(led_to<event::CodesSaved>(codes));
}

TEST_CASE("the second half of a double tap does nothing on the next screen") {
    test::DrivenScene driven("home");
    driven.pause = 50;
    driven.tap("sign_out");
    REQUIRE(led_to<event::SignOut>(driven));
    ++driven.scene.model.visit;
    driven.redraw();
    driven.tap("sign_out");
    CHECK_FALSE(driven.event.has_value());
    driven.tap("sign_out");
    CHECK(led_to<event::SignOut>(driven));
}

TEST_CASE("one slip onto Cancel does not throw the backup codes away") {
    test::DrivenScene driven("backup_codes");
    driven.tap("cancel");
    CHECK(led_to<event::FormError>(driven));
    driven.tap("cancel");
    CHECK(led_to<event::Cancel>(driven));
}

TEST_CASE("a keyboard shows a password only on request, and until the focus moves on") {
    test::DrivenScene driven("locked");
    const auto shown = [&] { return driven.view.interaction().option("password.show"); };
    driven.press(Key::up);
    REQUIRE(driven.view.interaction().focus() == "password.show");
    CHECK_FALSE(shown());
    driven.type(U" ");
    CHECK(shown());
    driven.press(Key::tab);
    CHECK_FALSE(shown());
}

TEST_CASE("the pads submit at the last character; a keyboard waits for Enter") {
    test::DrivenScene driven("code");
    for (const char* key : {"key.0", "key.0", "key.5", "key.9", "key.2", "key.4"}) {
        CHECK_FALSE(driven.event.has_value());
        driven.tap(key);
    }
    REQUIRE(led_to<event::Code>(driven));
    CHECK(std::get<event::Code>(*driven.event).code.equals("005924"));

    driven.type(U"1234-56a8");
    CHECK_FALSE(driven.event.has_value());
    driven.press(Key::enter);
    CHECK(std::get<event::Code>(driven.event.value()).code.equals("123456a8"));
}

TEST_CASE("a tap that slides off its button is taken back") {
    test::DrivenScene driven("home");
    driven.touch(Input::Kind::press, driven.box_of("sign_out"));
    driven.touch(Input::Kind::release, driven.box_of("theme"));
    CHECK_FALSE(driven.event.has_value());
}

TEST_CASE("a badge that is read behind other text is told apart by its speed") {
    test::DrivenScene driven("locked");
    driven.type(U"half0");
    driven.pause = 1;
    driven.type(U"4A1B2C3");
    driven.press(Key::enter);
    const Typed& typed = std::get<event::Unlock>(driven.event.value()).password;
    CHECK(typed.text.view().substr(typed.burst_start) == "04A1B2C3");
}

TEST_CASE("password fields take a paste") {
    for (const std::string name : {"confirm_password_0", "locked", "invitation"}) {
        test::DrivenScene driven(name);
        driven.view.handle(driven.scene.model, test::environment_for(driven.scene.model, {1280, 800}),
                           {.kind = Input::Kind::key, .key = Key::paste});
        CHECK(driven.view.output().paste == (name != "invitation"));
    }
}

TEST_CASE("Tab reaches every control of every screen, but for the on-screen keys") {
    for (const test::Scene& scene : test::all_scenes()) {
        test::DrivenScene driven(scene.name);
        std::set<std::string> stops;
        for (const Control& control : driven.view.interaction().controls()) {
            if (control.role != Control::Role::key) {
                stops.insert(control.id);
            }
        }
        for (std::size_t presses = stops.size(); presses > 0; --presses) {
            driven.press(Key::tab);
            stops.erase(driven.view.interaction().focus());
        }
        CHECK_MESSAGE(stops.empty(), scene.name);
    }
}

TEST_CASE("random taps and keys on the real screens never crash, and never open a session") {
    const std::vector<test::Scene> scenes = test::all_scenes();
    const auto property = [&] {
        const auto pick = [](std::size_t count) {
            return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, count));
        };
        const platform::Size panel = test::panel_sizes.at(pick(2));
        test::DrivenScene driven(scenes[pick(scenes.size())].name, panel);
        Model& model = driven.scene.model;
        const bool began_signed_in = model.signed_in();
        for (int step = 0; step < 80; ++step) {
            const auto& controls = driven.view.interaction().controls();
            const std::size_t kind = pick(6);
            if (kind < 3 && !controls.empty()) {
                driven.tap(std::string(controls[pick(controls.size())].id));
            } else if (kind == 3) {
                driven.press(static_cast<Key>(pick(static_cast<std::size_t>(Key::clear_line) + 1)));
            } else if (kind == 4) {
                driven.type(std::u32string(1, static_cast<char32_t>(pick(pick(2) == 0 ? 0x80 : 0x120000))));
            } else {
                const Box anywhere{static_cast<float>(pick(panel.width)),
                                   static_cast<float>(pick(panel.height))};
                driven.touch(static_cast<Input::Kind>(pick(5)), anywhere, static_cast<int>(pick(3)));
            }
            if (driven.event) {
                transition(model, std::move(*driven.event), {});
                transition(model, event::Answer{model.serial, Reply{Denial{Reason::wrong_code}}}, {});
                driven.redraw();
            }
            RC_ASSERT(began_signed_in || !model.signed_in());
        }
    };
    // The first call reads this, so the run is the same each time unless the caller chose a seed.
    setenv("RC_PARAMS", "seed=2718 max_success=150", 0);
    CHECK(rc::check(property));
}
