// The store's list of open sign-ins, and the end that each gets in the audit log.
#include <set>

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

struct Restarts : Practice {
    Restarts() { add(); }

    Terminal start(const Gate::Startup& startup = {"first boot"}) {
        return {open(), rules, clock(), Gate::Use::window, startup};
    }
    std::vector<OpenSignIn> listed() {
        std::vector<OpenSignIn> all;
        site().read([&](Ledger& ledger) {
            records::each_open_sign_in(
                ledger, [&](const std::string&, const OpenSignIn& one) { all.push_back(one); });
        });
        return all;
    }
    std::optional<OpenSignIn> by_ticket(const Grant& grant) {
        const std::string json = claims(grant);
        const std::string jti = json.substr(json.find(R"("jti":")") + 7, 32);
        return site().read(
            [&](Ledger& ledger) { return records::sign_in_of_ticket(ledger, first_terminal, jti); });
    }
};

}  // namespace

TEST_CASE_FIXTURE(Restarts,
                  "the store follows a sign-in from its ticket to its end, also through an outage") {
    Terminal here = start();
    const Time began = now;
    const auto grant = expect<Grant>(here.password());
    advance(1h);
    const OpenSignIn stored = by_ticket(grant).value();
    CHECK(stored.id == grant.terms().session_id);
    CHECK(stored.account == "anna");
    CHECK(stored.method == "password");
    CHECK(stored.since == began);
    CHECK(stored.full_sign_in == began);
    CHECK_FALSE(stored.locked);
    flushes = 0;
    here.lock();
    CHECK(by_ticket(grant).value().locked);
    unreachable = true;
    expect<Grant>(here.unlock());
    unreachable = false;
    here.gate.watch();
    CHECK_FALSE(by_ticket(grant).value().locked);
    here.leave();
    CHECK_FALSE(by_ticket(grant).has_value());
    CHECK(flushes == 3);
}

TEST_CASE_FIXTURE(Restarts, "a take-over closes the one sign-in, and each ticket finds the other") {
    add("beat");
    SUBCASE("with one place") {}
    SUBCASE("with several") {
        rules.open_sessions = 2;
    }
    Terminal here = start();
    const auto annas = expect<Grant>(here.password());
    const auto beats = expect<Grant>(here.password(right_password, "beat"));
    if (rules.open_sessions > 1) {
        CHECK(by_ticket(annas).value().locked);
        CHECK(by_ticket(expect<Grant>(here.gate.take_over("anna"))).value().id == beats.terms().session_id);
    }
    CHECK_FALSE(by_ticket(annas).has_value());
    CHECK(by_ticket(beats).value().account == "beat");
}

TEST_CASE_FIXTURE(Restarts,
                  "a sign-in that an earlier run left open gets its end once, with the true cause") {
    expect<Grant>(start().password());
    Gate::Startup startup{"first boot"};
    std::string cause = "crash";
    SUBCASE("in the same boot") {}
    SUBCASE("after another boot") {
        startup.boot_id = "second boot";
        cause = "power_cut";
    }
    SUBCASE("with a cause that the caller knows") {
        startup.last_run_ended = Gate::Departure::display_lost;
        cause = "display_lost";
    }
    SUBCASE("when the answer to that entry is lost") {
        lose_answer_in = 1;
    }
    {
        Terminal here = start(startup);
        fault_of([&] { here.gate.watch(); });
        here.gate.watch();
    }
    start().gate.watch();
    CHECK(audited("anna sign_out session done " + cause) == 1);
    CHECK(audited("sign_out") == 1);
    CHECK(listed().empty());
}

TEST_CASE_FIXTURE(Restarts, "a sign-out that waits in the journal is not taken for a crash") {
    {
        Terminal here = start();
        expect<Grant>(here.password());
        unreachable = true;
        here.gate.sign_out_all(Gate::Departure::service_stopped);
    }
    Terminal here = start();
    CHECK(fault_of([&] { here.gate.watch(); }) == Fault::Kind::unreachable);
    unreachable = false;
    expect<Grant>(here.password());
    CHECK(audited("sign_out session done service_stopped") == 1);
    CHECK(audited("sign_out") == 1);
    CHECK(listed().size() == 1);
}

TEST_CASE_FIXTURE(Restarts, "a kiosk or script of the same name leaves a running kiosk's sign-in alone") {
    {
        Terminal here = start();
        expect<Grant>(here.password());
        Terminal twin = start();
        expect<Grant>(twin.password());
        expect<Grant>(Terminal(open(), rules, clock(), Gate::Use::script).password());
        start().gate.watch();
        CHECK(listed().size() == 2);
        CHECK(audited("sign_out") == 0);
    }
    start().gate.watch();
    CHECK(audited("sign_out session done crash") == 2);
}

TEST_CASE_FIXTURE(Restarts, "a sign-in whose commit was never answered does not stay open") {
    Terminal here = start();
    lose_answer_in = 2;
    CHECK(fault_of([&] { here.password(); }) == Fault::Kind::outcome_unknown);
    CHECK(here.gate.outage());
    CHECK(listed().size() == 1);
    here.gate.watch();
    CHECK(listed().empty());
    CHECK(audited("anna sign_out session done outcome_unknown") == 1);
}

TEST_CASE_FIXTURE(Restarts, "a damaged list of sign-ins honours no ticket, and keeps nobody out") {
    Terminal here = start();
    const auto grant = expect<Grant>(here.password());
    run_sql("UPDATE records SET mac = '' WHERE kind = 'sign_ins'");
    CHECK_FALSE(by_ticket(grant).has_value());
    here.lock();
    expect<Grant>(here.unlock());
    CHECK(by_ticket(grant).has_value());
}

TEST_CASE_FIXTURE(Restarts, "each cause of a lock or an end has a word of its own in the audit log") {
    Terminal here = start();
    const int departures = static_cast<int>(Gate::Departure::no_place) + 1;
    const int causes = static_cast<int>(Gate::LockCause::badge) + 1;
    std::set<std::string> entries;
    for (int index = 0; index < departures; ++index) {
        expect<Grant>(here.password());
        here.gate.lock(static_cast<Gate::LockCause>(index % causes));
        entries.insert(audit().back());
        here.gate.sign_out(static_cast<Gate::Departure>(index));
        entries.insert(audit().back());
    }
    CHECK(std::ssize(entries) == departures + causes);
}

}  // namespace aza::test::rules
