// Lines that may have come from a badge reader.
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

constexpr Gate::Source reader = Gate::Source::maybe_reader;

std::string strangers_badge(int number) {
    return "04FFEE00" + std::to_string(number);
}

}  // namespace

TEST_CASE_FIXTURE(Practice, "unlinked badges never bar the owner, and cannot guess without limit") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    SUBCASE("with the store") {}
    SUBCASE("in an outage") {
        unreachable = true;
    }
    here.lock();
    const auto read = [&](const std::string& line) { return here.gate.unlock(Secret(line), reader); };
    for (int count = 0; count < 8; ++count) {
        CHECK(reason(read(strangers_badge(0))) == Reason::badge_not_linked);
    }
    CHECK_MESSAGE(is<Grant>(read(right_password)), "one badge is charged once, so a script still gets in");
    here.lock();
    for (int number = 1; number <= 5; ++number) {
        CHECK(expect<Denial>(read(strangers_badge(number))).wait == 0s);
    }
    CHECK(reason(read(right_password)) == Reason::badge_not_linked);
    CHECK(is<Grant>(here.unlock()));
}

TEST_CASE_FIXTURE(Practice,
                  "the budget of a reader outlasts an outage and a restart, and ends after 5 minutes") {
    add();
    {
        Terminal here = terminal();
        expect<Grant>(here.password());
        here.lock();
        for (int number = 0; number < 5; ++number) {
            unreachable = number >= 2;
            here.gate.unlock(Secret(strangers_badge(number)), reader);
        }
        CHECK(reason(here.gate.unlock(Secret(right_password), reader)) == Reason::badge_not_linked);
    }
    unreachable = false;
    Terminal here = terminal();
    CHECK(reason(here.gate.password(Secret("anna"), Secret(right_password), reader)) ==
          Reason::badge_not_linked);
    advance(300s);
    CHECK(is<Grant>(here.gate.password(Secret("anna"), Secret(right_password), reader)));
    CHECK_FALSE(contains(everything_stored(), "04FFEE00"));
}

TEST_CASE_FIXTURE(Practice, "typing fast does not get around the limit on passwords") {
    add();
    Terminal here = terminal();
    for (int attempt = 0; attempt < 5; ++attempt) {
        here.password(wrong_password);
    }
    CHECK(reason(here.gate.password(Secret("anna"), Secret(right_password), reader)) == Reason::limited);
}

TEST_CASE_FIXTURE(Practice, "a line that was wrong passes once it has become the password") {
    add();
    Terminal here = terminal();
    expect<Denial>(here.gate.password(Secret("anna"), Secret(other_password), reader));
    Terminal there = terminal("room");
    expect<Grant>(there.password());
    there.begin(Change::password);
    expect<Changed>(there.gate.new_password(Secret(other_password)));
    CHECK(is<Grant>(here.gate.password(Secret("anna"), Secret(other_password), reader)));
}

TEST_CASE_FIXTURE(Practice, "a reader's lines do not tell known names from unknown ones") {
    add();
    Terminal here = terminal();
    const auto trace = [&](const char* name) {
        std::vector<std::int64_t> seen;
        for (const int number : {0, 0, 1, 2, 3, 4, 5, 6}) {
            transactions = writes = 0;
            const auto denial = expect<Denial>(
                here.gate.password(Secret(std::string_view(name)), Secret(strangers_badge(number)), reader));
            seen.insert(seen.end(),
                        {static_cast<int>(denial.reason), denial.wait.count(), transactions, writes});
        }
        CHECK(reason(here.password(wrong_password, name)) == Reason::wrong_password);
        return seen;
    };
    CHECK(trace("anna") == trace("nobody"));
}

TEST_CASE_FIXTURE(Practice,
                  "a badge at the PIN costs no try, and six fast digits cannot guess without limit") {
    add_with_pin();
    Terminal here = terminal();
    const auto read = [&](const std::string& line) { return here.gate.pin("anna", Secret(line), reader); };
    for (int number = 0; number < 5; ++number) {
        CHECK(reason(read(strangers_badge(number))) == Reason::badge_not_linked);
        CHECK(reason(read("100200")) == Reason::badge_not_linked);
        CHECK(expect<Denial>(here.pin(strangers_badge(number))).tries_left == 3);
    }
    CHECK(is<Grant>(read(right_pin)));
    CHECK(reason(read("100201")) == Reason::badge_not_linked);
    CHECK(reason(read("100202")) == Reason::badge_not_linked);
    advance(1h);
    CHECK(reason(read(right_pin)) == Reason::badge_not_linked);
    CHECK(expect<Denial>(here.pin(wrong_pin)).tries_left == 2);
    CHECK(is<Grant>(here.pin()));
    unreachable = true;
    CHECK(reason(read(strangers_badge(0))) == Reason::badge_not_linked);
}

TEST_CASE_FIXTURE(Practice, "neither reading of a new badge may be a password, a name or another's badge") {
    add_with_pin();
    add("beat");
    Terminal here = terminal();
    expect<Grant>(here.password(right_password, "beat"));
    expect<NeedBadge>(here.begin(Change::badge));
    const Secret by_position("0417");
    CHECK(reason(here.gate.link_badge(by_position, Secret(right_password))) == Reason::badge_invalid);
    CHECK(reason(here.gate.link_badge(by_position, Secret("Anna"))) == Reason::badge_taken);
    CHECK(reason(here.gate.link_badge(by_position, Secret(badge_id))) == Reason::badge_taken);
    expect<Changed>(here.gate.link_badge(by_position, Secret("à'&è")));
    CHECK(here.gate.identify_badge(by_position).value().person.id == "beat");
}

}  // namespace aza::test::rules
