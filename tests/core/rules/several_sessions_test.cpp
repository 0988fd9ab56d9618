// A terminal that keeps several people's sessions open.
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

struct SharedTerminal : Practice {
    SharedTerminal() {
        add_with_pin();
        for (const char* id : {"beat", "cleo", "dora"}) {
            add(id);
        }
        rules.open_sessions = 2;
    }

    static Grant arrive(Terminal& at, const char* id) {
        return expect<Grant>(at.password(right_password, id));
    }
    static Reply unlock(Terminal& at, const char* id, const std::string& password = right_password) {
        return at.gate.unlock(id, Secret(password));
    }
    /// The longest unused first, each with its state.
    static std::string listed(Terminal& at) {
        std::string list;
        for (const Standing::Open& open : at.gate.watch().sessions) {
            list += (list.empty() ? "" : " ") + open.user_id +
                    (open.session == Standing::Session::revoked ? ":revoked"
                     : open.unreadable                          ? ":unreadable"
                     : open.expired                             ? ":expired"
                     : open.locked                              ? ":locked"
                                                                : "");
        }
        return list;
    }
};

}  // namespace

TEST_CASE_FIXTURE(SharedTerminal,
                  "a colleague's sign-in keeps the session, and password, PIN or both factors resume it") {
    Terminal here = terminal();
    const std::string id = sign_in(here).terms().session_id;
    CHECK_FALSE(arrive(here, "beat").terms().over_limit);
    CHECK(listed(here) == "anna:locked beat");
    CHECK(audited("anna lock session done other_person") == 1);
    CHECK(reason(unlock(here, "anna", wrong_password)) == Reason::wrong_password);
    CHECK(listed(here) == "anna:locked beat");

    for (const auto& way_back :
         std::vector<std::function<Reply()>>{[&] { return unlock(here, "anna"); }, [&] { return here.pin(); },
                                             [&] { return here.sign_in(next_code()); }}) {
        const auto grant = expect<Grant>(way_back());
        CHECK(grant.terms().resumed);
        CHECK(grant.terms().session_id == id);
        CHECK(grant.terms().ticket.empty());
        CHECK(listed(here) == "beat:locked anna");
        CHECK(arrive(here, "beat").terms().resumed);
    }
    CHECK(audited("take_over") == 0);
    CHECK(reason(unlock(here, "beat")) == Reason::not_allowed);
    CHECK(reason(unlock(here, "cleo")) == Reason::not_allowed);
}

TEST_CASE_FIXTURE(SharedTerminal, "a call that names nobody never falls on a colleague's session") {
    Terminal here = terminal();
    arrive(here, "beat");
    arrive(here, "cleo");
    CHECK(expect<Changed>(here.gate.edit_profile({"beat", "Cleo"})).profile.person.id == "cleo");
    here.leave();
    here.leave();
    here.gate.dismiss_locked(Gate::Departure::timeout);
    CHECK(reason(here.unlock()) == Reason::not_allowed);
    CHECK(here.standing() == Standing::Session::none);
    CHECK(listed(here) == "beat:locked");
    here.gate.dismiss_locked("beat", Gate::Departure::app_failed);
    CHECK(listed(here).empty());
    CHECK(audited("beat sign_out session done app_failed") == 1);
}

TEST_CASE_FIXTURE(SharedTerminal,
                  "with all places taken one newcomer gets in, and ends nobody's work unasked") {
    Terminal here = terminal();
    arrive(here, "beat");
    arrive(here, "cleo");
    const Grant first = arrive(here, "dora");
    CHECK(first.terms().over_limit);
    CHECK(reason(here.password()) == Reason::no_place);
    CHECK(reason(here.pin()) == Reason::no_place);
    CHECK(reason(here.password(wrong_password)) == Reason::wrong_password);
    CHECK(listed(here) == "beat:locked cleo:locked dora");
    CHECK(reason(here.gate.take_over("dora")) == Reason::not_allowed);
    CHECK(reason(here.gate.take_over("anna")) == Reason::not_allowed);

    SUBCASE("the newcomer takes over") {
        advance(2min);
        const auto second = expect<Grant>(here.gate.take_over("beat"));
        CHECK_FALSE(second.terms().over_limit);
        CHECK_FALSE(second.terms().resumed);
        CHECK(second.terms().session_id == first.terms().session_id);
        CHECK(contains(claims(second), R"("iat":)" + std::to_string(now.time_since_epoch().count())));
        CHECK(listed(here) == "cleo:locked dora");
        CHECK(audited("beat take_over password done by dora") == 1);
    }
    SUBCASE("the newcomer declines") {
        here.gate.sign_out(Gate::Departure::no_place);
        CHECK(listed(here) == "beat:locked cleo:locked");
        CHECK(audited("dora sign_out session done no_place") == 1);
    }
    SUBCASE("nobody takes over while locked, revoked or without the store") {
        fail_commit_in = 1;
        CHECK(fault_of([&] { here.gate.take_over("beat"); }) == Fault::Kind::storage);
        admin().disable("dora");
        CHECK(reason(here.gate.take_over("beat")) == Reason::account_changed);
        here.lock();
        CHECK(reason(here.gate.take_over("beat")) == Reason::not_allowed);
        CHECK(listed(here) == "beat:locked cleo:locked dora:revoked");
    }
}

TEST_CASE_FIXTURE(SharedTerminal, "the ticket of a take-over claims only what was last given") {
    rules.open_sessions = 3;
    Terminal here = terminal();
    arrive(here, "beat");
    arrive(here, "cleo");
    sign_in(here);
    CHECK(contains(claims(expect<Grant>(here.gate.take_over("beat"))), R"("amr":["pwd","otp","mfa"])"));
    here.lock();
    expect<Grant>(here.unlock());
    CHECK(contains(claims(expect<Grant>(here.gate.take_over("cleo"))), R"("amr":["pwd"])"));
}

TEST_CASE_FIXTURE(SharedTerminal,
                  "in an outage each owner is known by badge and unlocks, under a limit of their own") {
    Terminal here = terminal();
    sign_in(here);
    arrive(here, "beat");
    unreachable = true;
    CHECK(here.gate.identify_badge(Secret(badge_id)).value().person.id == "anna");
    CHECK(expect<Grant>(unlock(here, "anna")).terms().profile.person.id == "anna");
    for (int attempt = 0; attempt < 5; ++attempt) {
        CHECK(reason(unlock(here, "beat", wrong_password)) == Reason::wrong_password);
    }
    CHECK(reason(unlock(here, "beat")) == Reason::limited);
    here.lock();
    expect<Grant>(here.unlock());
    unreachable = false;
    CHECK(listed(here) == "beat:locked anna");
}

TEST_CASE_FIXTURE(SharedTerminal, "revocation and the 12 hours apply to each session") {
    Terminal here = terminal();
    arrive(here, "beat");
    advance(6h);
    arrive(here, "cleo");
    advance(6h);
    CHECK(listed(here) == "beat:expired cleo");
    CHECK(reason(unlock(here, "beat")) == Reason::session_expired);
    expect<NeedNewPassword>(here.begin(Change::password));
    admin().disable("beat");
    CHECK(listed(here) == "beat:revoked cleo");
    CHECK(listed(here) == "cleo");
    CHECK(is<Changed>(here.gate.new_password(Secret(other_password))));
}

TEST_CASE_FIXTURE(SharedTerminal, "a sign-in after a revocation does not resume the revoked session") {
    Terminal here = terminal();
    arrive(here, "beat");
    arrive(here, "cleo");
    admin().disable("beat");
    admin().enable("beat");
    CHECK_FALSE(arrive(here, "beat").terms().resumed);
    CHECK(listed(here) == "cleo:locked beat");
    CHECK(audited("beat sign_out session done revoked") == 1);
}

TEST_CASE_FIXTURE(SharedTerminal, "one damaged record does not hide another session's revocation") {
    Terminal here = terminal();
    arrive(here, "beat");
    arrive(here, "cleo");
    SUBCASE("the locked one's is damaged") {
        run_sql("UPDATE records SET mac = '' WHERE key = 'beat'");
        CHECK(listed(here) == "beat:unreadable cleo");
        admin().disable("cleo");
        CHECK(listed(here) == "beat:unreadable cleo:revoked");
    }
    SUBCASE("the unlocked one's is damaged") {
        run_sql("UPDATE records SET mac = '' WHERE key = 'cleo'");
        admin().disable("beat");
        CHECK(listed(here) == "beat:revoked cleo:unreadable");
        CHECK(fault_of([&] { here.gate.watch(); }) == Fault::Kind::damaged_record);
    }
}

TEST_CASE_FIXTURE(SharedTerminal, "all sessions end with one cause") {
    Terminal here = terminal();
    arrive(here, "beat");
    arrive(here, "cleo");
    here.gate.sign_out_all(Gate::Departure::shutdown);
    CHECK(listed(here).empty());
    CHECK(audited("sign_out session done shutdown") == 2);
}

}  // namespace aza::test::rules
