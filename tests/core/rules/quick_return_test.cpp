#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

TEST_CASE_FIXTURE(Practice, "a PIN signs in at any terminal, and audit log and ticket say so") {
    add_with_pin();
    Terminal there = terminal("room");
    CHECK(there.gate.identify_user("Anna").value().quick_return);
    CHECK(contains(claims(expect<Grant>(there.pin())), R"("amr":["pin"])"));
    there.lock();
    CHECK(expect<Grant>(there.pin()).terms().resumed);
    CHECK(audited("anna sign_in pin granted") == 1);
    CHECK(audited("anna unlock pin granted") == 1);
    CHECK_FALSE(contains(everything_stored(), badge_id));
}

TEST_CASE_FIXTURE(Practice, "a PIN sign-in counts the 12 hours from the full sign-in") {
    add_with_pin();
    advance(9h);
    Terminal there = terminal("room");
    expect<Grant>(there.pin());
    there.lock();
    advance(3h);
    CHECK(reason(there.unlock()) == Reason::session_expired);
}

TEST_CASE_FIXTURE(Practice, "each way of ending quick return ends it until the next full sign-in") {
    add_with_pin();
    Terminal here = terminal();
    Terminal there = terminal("room");
    expect<Grant>(here.pin());
    std::string password = right_password;
    SUBCASE("its hours pass") {
        advance(10h);
    }
    SUBCASE("the clock is set back") {
        advance(-2h);
    }
    SUBCASE("three wrong in a row, over terminals") {
        CHECK(expect<Denial>(here.pin(wrong_pin)).tries_left == 2);
        CHECK(expect<Denial>(there.pin("")).tries_left == 1);
        CHECK(reason(here.pin(wrong_pin)) == Reason::quick_return_ended);
    }
    SUBCASE("ten wrong in all") {
        for (int attempt = 0; attempt < 9; ++attempt) {
            CHECK(reason(there.pin(wrong_pin)) == Reason::wrong_pin);
            expect<Grant>(here.pin());
        }
        CHECK(reason(there.pin(wrong_pin)) == Reason::quick_return_ended);
    }
    SUBCASE("the shift ends") {
        here.gate.sign_out(Gate::Departure::end_of_shift);
    }
    SUBCASE("the shift ends in an outage") {
        unreachable = true;
        here.gate.sign_out(Gate::Departure::end_of_shift);
        unreachable = false;
        here.gate.watch();
    }
    SUBCASE("the password changes") {
        authorize(here, Change::password);
        password = other_password;
        expect<Changed>(here.gate.new_password(Secret(password)));
    }
    SUBCASE("three wrong, and then the PIN is set anew") {
        expect<Grant>(here.sign_in(next_code(), password));
        for (int attempt = 0; attempt < 3; ++attempt) {
            there.pin(wrong_pin);
        }
        authorize(here, Change::pin);
        expect<Changed>(here.gate.new_pin(Secret(right_pin)));
    }
    SUBCASE("the account is disabled") {
        admin().disable("anna");
        admin().enable("anna");
    }
    CHECK_FALSE(there.gate.identify_user("anna").value().quick_return);
    CHECK(reason(there.pin()) == Reason::quick_return_ended);
    expect<Grant>(here.sign_in(next_code(), password));
    CHECK(is<Grant>(there.pin()));
}

TEST_CASE_FIXTURE(Practice, "a reset and switching 2FA off remove the PIN") {
    add_with_pin();
    Terminal here = terminal();
    sign_in(here);
    SUBCASE("reset") {
        admin().reset("anna", "reception", "test");
    }
    SUBCASE("2FA off") {
        expect<Changed>(authorize(here, Change::disable_2fa));
    }
    CHECK_FALSE(admin().show("anna").has_pin);
    CHECK(reason(here.pin()) == Reason::quick_return_ended);
}

TEST_CASE_FIXTURE(Practice, "a sign-in that skipped the code does not start quick return") {
    add_with_pin();
    advance(10h);
    Terminal here = terminal();
    rules.two_factor_enabled = false;
    expect<Grant>(terminal("lax").password());
    CHECK(reason(here.pin()) == Reason::quick_return_ended);
}

TEST_CASE_FIXTURE(Practice, "without quick_return_hours there is neither PIN nor badge") {
    add_with_pin();
    rules.quick_return = 0h;
    Terminal here = terminal();
    CHECK(reason(here.pin()) == Reason::not_allowed);
    CHECK_FALSE(here.gate.identify_badge(Secret(badge_id)).has_value());
    sign_in(here);
    CHECK(reason(here.begin(Change::pin)) == Reason::not_allowed);
}

TEST_CASE_FIXTURE(Practice, "trivial PINs are refused") {
    add_enrolled();
    Terminal here = terminal();
    sign_in(here);
    authorize(here, Change::pin);
    for (const char* pin : {"", "48291", "4829167", "48291a", "000000", "123456", "654321", "789012",
                            "121212", "123123", "112233", "123321", "147258"}) {
        CHECK(reason(here.gate.new_pin(Secret(pin))) == Reason::pin_trivial);
    }
    expect<Changed>(here.gate.new_pin(Secret(right_pin)));
    CHECK(here.gate.watch().quick_return);
}

TEST_CASE_FIXTURE(Practice, "a badge names one person, costs no attempt, and can be removed") {
    add_with_pin();
    add("beat");
    Terminal here = terminal();
    writes = 0;
    CHECK(here.gate.identify_badge(Secret("04a1b2c3d4")).value().person.id == "anna");
    CHECK_FALSE(here.gate.identify_badge(Secret("04A1B2C3D5")).has_value());
    CHECK(writes == 0);

    expect<Grant>(here.password(right_password, "beat"));
    CHECK(reason(here.begin(Change::pin)) == Reason::not_allowed);
    expect<NeedBadge>(here.begin(Change::badge));
    CHECK(reason(here.gate.link_badge(Secret(badge_id))) == Reason::badge_taken);
    CHECK(reason(here.gate.link_badge(Secret("Anna"))) == Reason::badge_taken);
    CHECK(reason(here.gate.link_badge(Secret("12"))) == Reason::badge_invalid);
    CHECK(reason(here.gate.link_badge(Secret(right_password))) == Reason::badge_invalid);

    sign_in(here);
    CHECK_FALSE(expect<Changed>(authorize(here, Change::remove_badge)).profile.has_badge);
    CHECK_FALSE(here.gate.identify_badge(Secret(badge_id)).has_value());
}

}  // namespace aza::test::rules
