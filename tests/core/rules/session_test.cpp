#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

TEST_CASE_FIXTURE(Practice, "the password unlocks until 12 hours after the full sign-in") {
    add_enrolled();
    Terminal here = terminal();
    sign_in(here);
    advance(12h - 1s);
    here.lock();
    const auto unlocked = expect<Grant>(here.unlock());
    CHECK(unlocked.terms().resumed);
    CHECK(unlocked.terms().ticket.empty());
    here.lock();
    advance(1s);
    CHECK(here.gate.watch().expired);
    CHECK(reason(here.unlock()) == Reason::session_expired);
    CHECK(sign_in(here).terms().resumed);
    here.lock();
    CHECK(is<Grant>(here.unlock()));
}

TEST_CASE_FIXTURE(Practice, "unlocking shares the password's limit") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    here.lock();
    for (int attempt = 0; attempt < 5; ++attempt) {
        CHECK(reason(attempt < 3 ? here.unlock(wrong_password) : here.password(wrong_password)) ==
              Reason::wrong_password);
    }
    CHECK(reason(here.unlock()) == Reason::limited);
}

TEST_CASE_FIXTURE(Practice, "a take-over ends the first session only once the second person is in") {
    add_enrolled();
    add("beat");
    Terminal here = terminal();
    expect<Grant>(here.password(right_password, "beat"));
    here.lock();
    here.sign_in(wrong_code);
    CHECK(expect<Grant>(here.unlock()).terms().profile.person.id == "beat");
    here.lock();
    CHECK_FALSE(sign_in(here).terms().resumed);
    CHECK(audited("beat take_over password+totp done by anna") == 1);
}

TEST_CASE_FIXTURE(Practice, "disabling, a reset and removal end the session") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    here.lock();
    SUBCASE("disabled, however briefly") {
        admin().disable("anna");
        admin().enable("anna");
    }
    SUBCASE("reset") {
        admin().reset("anna", "reception", "test");
    }
    SUBCASE("removed") {
        admin().remove("anna");
    }
    CHECK(reason(here.unlock()) == Reason::account_changed);
    read_only = true;
    CHECK(here.standing() == Standing::Session::revoked);
    read_only = false;
    CHECK(here.standing() == Standing::Session::none);
    CHECK(audited("anna sign_out session done revoked") == 1);
}

TEST_CASE_FIXTURE(Practice,
                  "signing in or unlocking locks the person's other terminals, unless that is off") {
    add();
    SUBCASE("on") {}
    SUBCASE("off") {
        rules.lock_other_terminals = false;
    }
    const auto left_behind = rules.lock_other_terminals ? Standing::Session::moved : Standing::Session::valid;
    Terminal here = terminal();
    Terminal there = terminal("room");
    expect<Grant>(here.password());
    expect<Grant>(there.password());
    CHECK(here.standing() == left_behind);
    CHECK(here.standing() == Standing::Session::valid);
    here.lock();
    expect<Grant>(here.unlock());
    CHECK(there.standing() == left_behind);
    CHECK(here.standing() == Standing::Session::valid);
}

TEST_CASE_FIXTURE(Practice, "watching is one read transaction") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    transactions = writes = 0;
    here.gate.watch();
    CHECK(transactions == 1);
    CHECK(writes == 0);
}

TEST_CASE_FIXTURE(Practice, "in an outage nobody new gets in, and the owner unlocks without waiting") {
    add_with_pin();
    Terminal here = terminal();
    sign_in(here);
    unreachable = true;
    CHECK(fault_of([&] { here.password(); }) == Fault::Kind::unreachable);
    CHECK(fault_of([&] { here.pin(); }) == Fault::Kind::unreachable);

    // The server is back, but this terminal has not noticed, and so must not ask it.
    unreachable = false;
    transactions = 0;
    here.lock();
    CHECK_FALSE(here.gate.identify_badge(Secret(badge_id)).value().quick_return);
    CHECK(reason(here.unlock(wrong_password)) == Reason::wrong_password);
    CHECK(expect<Grant>(here.unlock()).terms().resumed);
    CHECK(transactions == 0);

    admin().disable("anna");
    CHECK(here.standing() == Standing::Session::revoked);
    CHECK(audited("anna unlock password wrong_password outage") == 1);
    CHECK(audited("anna unlock password granted outage") == 1);
}

TEST_CASE_FIXTURE(Practice, "failures count into an outage and out of it, across a restart") {
    add();
    {
        Terminal here = terminal();
        expect<Grant>(here.password());
        here.lock();
        for (int attempt = 0; attempt < 5; ++attempt) {
            unreachable = attempt >= 3;
            CHECK(reason(here.unlock(wrong_password)) == Reason::wrong_password);
        }
        CHECK(reason(here.unlock()) == Reason::limited);
    }
    unreachable = false;
    CHECK(reason(terminal().password()) == Reason::limited);
    CHECK(audited("wrong_password outage") == 2);
}

TEST_CASE_FIXTURE(Practice, "an outage neither extends the 12 hours nor revives an old password") {
    add();
    Terminal here = terminal();
    Terminal there = terminal("room");
    expect<Grant>(here.password());
    expect<Grant>(there.password());
    there.begin(Change::password);
    expect<Changed>(there.gate.new_password(Secret(other_password)));
    CHECK(here.standing() == Standing::Session::moved);
    unreachable = true;
    CHECK(reason(here.unlock()) == Reason::wrong_password);
    expect<Grant>(here.unlock(other_password));
    here.lock();
    advance(12h);
    CHECK(reason(here.unlock(other_password)) == Reason::session_expired);
}

TEST_CASE_FIXTURE(Practice, "a full disk is no outage: it locks, and does not unlock") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    read_only = true;
    here.lock();
    CHECK(fault_of([&] { here.unlock(); }) == Fault::Kind::storage);
    read_only = false;
    expect<Grant>(here.unlock());
    CHECK(audited("anna lock") == 1);
}

TEST_CASE_FIXTURE(Practice, "a note whose answer was lost is audited once") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    lose_answer_in = 1;
    here.lock();
    here.leave();
    here.gate.watch();
    CHECK(audited("anna lock") == 1);
    CHECK(audited("anna sign_out") == 1);
}

}  // namespace aza::test::rules
