#include <doctest/doctest.h>

#include "tests/screens/model_moves.hpp"

using namespace aza;
using namespace aza::kiosk;
using namespace aza::test::moves;

TEST_CASE("a person's choices are saved whole, hold on their lock screen, and not for someone else") {
    Model model = test::scene_named("home").model;
    transition(model, event::Prefer{{.language = Language::it}}, {});
    const Outcome outcome = transition(model, event::Prefer{{.theme = Theme::dark}}, {});
    const aza::Preferences chosen{.language = Language::it, .theme = Theme::dark};
    REQUIRE(causes<effect::Ask>(outcome));
    CHECK(std::get<event::Prefer>(effect_in<effect::Ask>(outcome)->request).preferences == chosen);
    CHECK_FALSE(model.busy);

    transition(model, event::Lock{}, {});
    CHECK(model.preferences() == chosen);
    CHECK(transition(model, event::Prefer{{.theme = Theme::light}}, {}).effects.empty());
    CHECK(model.session->profile.preferences == chosen);
    idle_for(model, 60);
    transition(model, event::TakeOver{}, {});
    CHECK(model.preferences() == aza::Preferences{});
}

TEST_CASE("a choice on the sign-in screen lasts until its maker has walked away") {
    Model model = test::scene_named("sign_in").model;
    transition(model, event::Prefer{{.language = Language::fr}}, {});
    idle_for(model, 59);
    CHECK(model.preferences().language == Language::fr);
    CHECK(idle_for(model, 60).changed);
    CHECK(model.preferences() == aza::Preferences{});
}
