// The ends of a sign-in, and how applications come to hear of them.
#include "core/admin/administration.hpp"
#include "tests/sso/sso_practice.hpp"

namespace aza::test::rules {

TEST_SUITE_BEGIN("single sign-on");

TEST_CASE_FIXTURE(SsoPractice, "each end of a sign-in stops logins at once, also while its terminal is off") {
    const std::string cookie = browser(ticket());
    const std::string tokens = log_in(cookie);
    const std::string code = sent_back(authorize(cookie), "code");
    SUBCASE("signing out") {
        desk.leave();
    }
    SUBCASE("a take-over") {
        add("beat");
        desk.lock();
        expect<Grant>(desk.password(right_password, "beat"));
    }
    SUBCASE("an administrator's sign-out") {
        Administration(site(), rules).sign_out("anna", std::nullopt);
    }
    SUBCASE("disabling") {
        admin().disable("anna");
    }
    SUBCASE("disabling, and enabling again") {
        admin().disable("anna");
        admin().enable("anna");
    }
    SUBCASE("a reset") {
        admin().reset("anna", "the manager", "phone lost");
    }
    SUBCASE("removal") {
        admin().remove("anna");
    }
    CHECK(page_cause(authorize(cookie)) == "signed_out");
    CHECK(sent_back(authorize(cookie, {{"prompt", "none"}}), "error") == "login_required");
    CHECK(json_member(exchange(code).body, "error_description") == "signed_out");
    CHECK(userinfo(json_member(tokens, "access_token")).status == 401);

    CHECK(logouts_after(1s).empty());
    const std::vector<sso::Logout> logouts = logouts_after(1s);
    REQUIRE(logouts.size() == 1);
    CHECK(logouts[0].uri == "https://pacs.example/logout");
    CHECK(token_claim(logouts[0].token, "sid") == token_claim(json_member(tokens, "id_token"), "sid"));
    CHECK(token_claim(logouts[0].token, "sub") == token_claim(json_member(tokens, "id_token"), "sub"));
    service->logouts.report(logouts[0], sso::Delivery::done);
    CHECK(logouts_after(1s).empty());
    CHECK(audited("anna sso_logout session done pacs; at desk") == 1);
    CHECK_FALSE(site().read([&](Ledger& ledger) { return ledger.get("sso_session", logouts[0].session); }));
}

TEST_CASE_FIXTURE(SsoPractice, "a ticket from before a reset is refused, and a later sign-in passes") {
    const std::string issued = ticket();
    admin().disable("anna");
    admin().enable("anna");
    CHECK(page_cause(post_ticket(issued)) == "signed_out");
    const std::string later = ticket();
    admin().reset("anna", "the manager", "phone lost");
    CHECK(page_cause(post_ticket(later)) == "signed_out");

    add("beat");
    add_client({.name = "wiki", .allows_password_alone = true});
    admin().disable("beat");
    admin().enable("beat");
    log_in(browser(ticket_of(desk.password(right_password, "beat")), "wiki"), "wiki");
}

TEST_CASE_FIXTURE(SsoPractice, "locking signs nobody out, and a sign-out spares the person's other sign-in") {
    const std::string here = browser(ticket());
    log_in(here);
    Terminal room = terminal("room");
    const std::string there = browser(ticket_of(room.sign_in(next_code())));
    const std::string sid = token_claim(id_token(there), "sid");
    desk.lock();
    writes = 0;
    CHECK(logouts_after(10s).empty());
    CHECK(writes == 0);

    room.leave();
    const std::vector<sso::Logout> logouts = logouts_after(1s);
    REQUIRE(logouts.size() == 1);
    CHECK(token_claim(logouts[0].token, "sid") == sid);
    log_in(here);
}

TEST_CASE_FIXTURE(SsoPractice, "a logout is retried until it arrives, through restarts and outages") {
    add_client({"wiki"});
    add_client({"unused"});
    const std::string cookie = browser(ticket());
    log_in(cookie);
    log_in(cookie, "wiki");
    sso::remove_client(site(), "wiki");
    desk.leave();
    const std::vector<sso::Logout> first = logouts_after(2s);
    REQUIRE(first.size() == 2);
    CHECK(logouts_after(3s).empty());
    service->logouts.report(first[0], sso::Delivery::done);
    service->logouts.report(first[1], sso::Delivery::unavailable);
    unreachable = true;
    CHECK(fault_of([&] { logouts_after(1s); }) == Fault::Kind::unreachable);
    unreachable = false;
    const std::vector<sso::Logout> second = logouts_after(1s);
    REQUIRE(second.size() == 1);
    CHECK(second[0].client == "wiki");
    CHECK(token_claim(second[0].token, "jti") != token_claim(first[1].token, "jti"));

    restart_service();
    const auto tries_within = [&](Seconds span, Seconds step, sso::Delivery delivery) {
        int tries = 0;
        for (const Time end = now + span; now < end;) {
            for (const sso::Logout& logout : logouts_after(step)) {
                service->logouts.report(logout, delivery);
                ++tries;
            }
        }
        return tries;
    };
    CHECK(tries_within(10s, 1s, sso::Delivery::rejected) == 5);
    SUBCASE("an application that is away is tried for a day") {
        advance(1min);
        CHECK(tries_within(1min, 5s, sso::Delivery::unavailable) == 2);
        CHECK(tries_within(48h, 6h, sso::Delivery::unavailable) == 3);
        CHECK(audited("anna sso_logout session undelivered wiki; at desk") == 1);
    }
    SUBCASE("one that rejects the token, for a minute") {
        CHECK(tries_within(10min, 1min, sso::Delivery::rejected) == 1);
        CHECK(audited("anna sso_logout session rejected wiki; at desk") == 1);
    }
    CHECK(audited("sso_logout") == 2);
}

TEST_SUITE_END();

}  // namespace aza::test::rules
