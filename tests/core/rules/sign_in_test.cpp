#include "core/signin/cost_shortfall.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

TEST_CASE_FIXTURE(Practice,
                  "with AZA_2FA_ENABLED=0 no code is asked, the skip is recorded, and secrets stay") {
    add_enrolled();
    rules.two_factor_enabled = false;
    for (const bool required : {false, true}) {
        rules.two_factor_required = required;
        Terminal here = terminal();
        const std::string ticket = claims(expect<Grant>(here.password()));
        CHECK(contains(ticket, R"("amr":["pwd"])"));
        CHECK(contains(ticket, R"("second_factor_skipped":true)"));
        for (const Change change : {Change::enable_2fa, Change::disable_2fa, Change::new_phone,
                                    Change::new_backup_codes, Change::pin}) {
            CHECK(reason(here.begin(change)) == Reason::not_allowed);
        }
    }
    CHECK(audited("anna sign_in password granted second_factor_skipped") == 2);
    rules.two_factor_enabled = true;
    Terminal here = terminal();
    sign_in(here);
}

TEST_CASE_FIXTURE(Practice, "with AZA_2FA_REQUIRED=0 2FA is switched on and off in the profile") {
    add();
    Terminal here = terminal();
    CHECK_FALSE(contains(claims(expect<Grant>(here.password())), "skipped"));
    CHECK(expect<Changed>(enroll(here, here.begin(Change::enable_2fa))).profile.totp_active);
    CHECK_FALSE(expect<Changed>(authorize(here, Change::disable_2fa)).profile.totp_active);
    CHECK(here.standing() == Standing::Session::valid);
    CHECK(is<Grant>(here.password()));
}

TEST_CASE_FIXTURE(Practice, "with AZA_2FA_REQUIRED=1 set-up is forced, and cannot be switched off") {
    add();
    rules.two_factor_required = true;
    Terminal here = terminal();
    scan(here, here.password());
    CHECK_FALSE(admin().show("anna").totp_active);
    here.gate.cancel();
    CHECK(contains(claims(expect<Grant>(enroll(here, here.password()))), R"("amr":["pwd","otp","mfa"])"));
    CHECK(reason(here.begin(Change::disable_2fa)) == Reason::not_allowed);
}

TEST_CASE_FIXTURE(Practice, "a time step passes once, also after a restart") {
    add_enrolled();
    const Secret code = phone.code(now);
    CHECK(is<Grant>(terminal().sign_in(code)));
    advance(2s);
    CHECK(reason(terminal().sign_in(code)) == Reason::code_already_used);
    CHECK(reason(terminal("room").sign_in(code)) == Reason::code_already_used);
}

TEST_CASE_FIXTURE(Practice, "the code that confirmed enrollment does not sign in") {
    add_enrolled();
    CHECK(reason(terminal().sign_in(phone.code(now - 30s))) == Reason::code_already_used);
}

TEST_CASE_FIXTURE(Practice,
                  "a sign-in under next year's clock neither blocks the account nor frees used steps") {
    add_enrolled();
    const Time today = now;
    expect<Grant>(terminal().sign_in(phone.code(now)));
    advance(24h * 365);
    expect<Grant>(terminal().sign_in(phone.code(now)));
    now = today;
    CHECK(reason(terminal().sign_in(phone.code(now))) == Reason::code_already_used);
    CHECK(is<Grant>(terminal().sign_in(next_code())));
}

TEST_CASE_FIXTURE(Practice, "a badly written code is a wrong code, and costs an attempt") {
    add_enrolled();
    Terminal here = terminal();
    for (const std::string& code :
         {std::string("5924"), std::string(), std::string("\xff\0x", 3), std::string(5000, '1')}) {
        CHECK(reason(here.sign_in(code)) == Reason::wrong_code);
    }
    CHECK(account().code_attempts.times.size() == 4);
}

TEST_CASE_FIXTURE(Practice, "a clock set back limits for 5 more minutes at most") {
    add_enrolled();
    Terminal here = terminal();
    for (int attempt = 0; attempt < 5; ++attempt) {
        here.sign_in(wrong_code);
    }
    advance(-2h);
    CHECK(expect<Denial>(here.gate.code(phone.code(now))).wait == 300s);
    advance(300s);
    CHECK(is<Grant>(here.gate.code(phone.code(now))));
}

TEST_CASE_FIXTURE(Practice, "in 1970 the clock is blamed, and backup codes work") {
    add_enrolled();
    const Secret code = phone.code(now);
    now = Time{10s};
    Terminal here = terminal();
    CHECK(here.gate.watch().clock_wrong);
    for (int attempt = 0; attempt < 6; ++attempt) {
        CHECK(reason(here.sign_in(code)) == Reason::terminal_clock_wrong);
    }
    CHECK(is<Grant>(here.code(phone.backup_codes[0])));
}

TEST_CASE_FIXTURE(Practice, "a fast phone is measured at enrollment, and not at sign-in") {
    add();
    rules.two_factor_required = true;
    Terminal here = terminal();
    phone.secret = expect<NeedEnrollment>(here.password()).secret.view();
    const auto at_enrollment = expect<Denial>(here.gate.code(phone.code(now + 3min)));
    CHECK(at_enrollment.reason == Reason::phone_clock_wrong);
    CHECK(at_enrollment.clock_offset == 3min);
    expect<ShowBackupCodes>(here.gate.code(phone.code(now)));
    expect<Grant>(here.gate.confirm_backup_codes());
    const auto at_sign_in = expect<Denial>(here.sign_in(phone.code(now + 3min)));
    CHECK(at_sign_in.reason == Reason::wrong_code);
    CHECK(at_sign_in.clock_offset == 0s);
}

TEST_CASE_FIXTURE(Practice, "a password set in NFC passes in NFD") {
    admin().add({"anna", "Anna"}, Secret("Z\u00FCrich-Teekanne-48"));
    CHECK(is<Grant>(terminal().password("Zu\u0308rich-Teekanne-48")));
}

TEST_CASE_FIXTURE(Practice, "a password typed as a name is stored nowhere, and its counter goes") {
    add();
    Terminal here = terminal();
    CHECK(reason(here.password("anna", "lawine-teekanne-48")) == Reason::wrong_password);
    CHECK_FALSE(contains(everything_stored(), "teekanne"));
    const auto counters = [&] {
        return site().read(
            [](Ledger& ledger) { return records::terminal(ledger, first_terminal).unknown_names.size(); });
    };
    here.gate.watch();
    CHECK(counters() == 1);
    advance(300s);
    here.gate.watch();
    CHECK(counters() == 0);
}

TEST_CASE_FIXTURE(Practice, "the counter of an unknown name also goes while someone is signed in") {
    add();
    Terminal here = terminal();
    expect<Denial>(here.password(wrong_password, "nobody"));
    expect<Grant>(here.password());
    advance(300s);
    here.gate.watch();
    CHECK(site()
              .read([](Ledger& ledger) { return records::terminal(ledger, first_terminal); })
              .unknown_names.empty());

    admin().disable("anna");
    run_sql("UPDATE records SET mac = '' WHERE kind = 'terminal'");
    CHECK_MESSAGE(here.standing() == Standing::Session::revoked, "a damaged counter hides no revocation");
}

TEST_CASE("a refusal makes up for a vault that is cheaper than the setting") {
    CHECK(cost_shortfall({2, 65536}, {2, 262144}) == crypto::Cost{2, 196608});
    CHECK(cost_shortfall({2, 65536}, {4, 65536}) == crypto::Cost{4, 32768});
    CHECK(cost_shortfall({1, 9}, {1, 10}) == crypto::Cost{1, 8});
    CHECK_FALSE(cost_shortfall({2, 65536}, {2, 65536}));
    CHECK_FALSE(cost_shortfall({8, 65536}, {2, 131072}));
}

TEST_CASE_FIXTURE(Practice, "a name in another case or with spaces is the same user and limit") {
    add();
    Terminal here = terminal();
    CHECK(is<Grant>(here.password(right_password, "Anna ")));
    for (const char* name : {"anna", "Anna ", " ANNA", "aNNa", "anna\t"}) {
        here.password(wrong_password, name);
    }
    CHECK(reason(here.password()) == Reason::limited);
    CHECK_MESSAGE(is<Grant>(terminal("room").password()), "the limit is per terminal");
}

TEST_CASE_FIXTURE(Practice, "unknown, disabled, removed and invited users fare as a wrong password does") {
    for (const char* id : {"anna", "disabled", "removed"}) {
        add(id);
    }
    admin().disable("disabled");
    admin().remove("removed");
    admin().invite({{"invited", "Invited"}});
    Terminal here = terminal();
    const auto trace = [&](const std::string& name, const std::string& password) {
        std::vector<std::int64_t> seen;
        for (int attempt = 0; attempt < 6; ++attempt) {
            transactions = writes = 0;
            const auto denial = expect<Denial>(here.password(password, name));
            seen.insert(seen.end(),
                        {static_cast<int>(denial.reason), denial.wait.count(), transactions, writes});
        }
        return seen;
    };
    const auto wrong = trace("anna", wrong_password);
    for (const char* name : {"nobody", "disabled", "removed", "invited", "", "\xff"}) {
        CHECK(trace(name, right_password) == wrong);
    }
}

TEST_CASE_FIXTURE(Practice, "codes share one budget over terminals, which a right password does not clear") {
    add_enrolled();
    for (int room = 0; room < 5; ++room) {
        terminal("room " + std::to_string(room))
            .sign_in(room % 2 == 0 ? Secret(wrong_code) : phone.code(now + 1h));
    }
    CHECK(reason(terminal().sign_in(phone.code(now))) == Reason::limited);
}

TEST_CASE_FIXTURE(Practice, "100 wrong codes in a row need an administrator") {
    add_enrolled();
    Terminal here = terminal();
    expect<NeedCode>(here.password());
    for (int attempt = 1; attempt <= 100; ++attempt) {
        advance(61s);
        REQUIRE(reason(here.code(wrong_code)) ==
                (attempt < 100 ? Reason::wrong_code : Reason::account_locked));
    }
    advance(24h);
    CHECK(reason(here.sign_in(next_code())) == Reason::account_locked);
    CHECK(admin().show("anna").locked);
    admin().unlock("anna");
    sign_in(here);
}

TEST_CASE_FIXTURE(Practice, "the first account is offered once, whatever is removed from the database") {
    Terminal here = terminal();
    const Secret password(right_password);
    CHECK(here.gate.lobby().never_held_account);
    CHECK(reason(here.gate.first_account({"a b", "Anna"}, password)) == Reason::invalid_user_id);
    CHECK(reason(here.gate.first_account({"anna", " "}, password)) == Reason::invalid_name);
    CHECK(reason(here.gate.first_account({"anna", "Anna"}, Secret("short"))) == Reason::password_too_short);
    CHECK(is<Grant>(here.gate.first_account({"Anna", "Anna"}, password)));
    run_sql("DELETE FROM records WHERE kind <> 'site'");
    CHECK(reason(terminal("room").gate.first_account({"anna", "Anna"}, password)) == Reason::not_allowed);
    run_sql("DELETE FROM audit");
    CHECK_FALSE(terminal().gate.lobby().never_held_account);
}

TEST_CASE_FIXTURE(Practice, "a first account enrolls where 2FA is required") {
    rules.two_factor_required = true;
    Terminal here = terminal();
    CHECK(is<Grant>(enroll(here, here.gate.first_account({"anna", "Anna"}, Secret(right_password)))));
}

TEST_CASE_FIXTURE(Practice, "the recap tells of the last sign-in, failures and the administrator") {
    add_enrolled();
    const Time enrolled = now - 30s;
    Terminal here = terminal("room");
    here.password(wrong_password);
    here.sign_in(wrong_code);
    admin().disable("anna");
    admin().enable("anna");
    const Recap recap = sign_in(here).terms().recap;
    CHECK(recap.last_sign_in == enrolled);
    CHECK(recap.last_terminal == first_terminal);
    CHECK(recap.failed_attempts == 2);
    REQUIRE(recap.admin_actions.size() == 2);
    CHECK(recap.admin_actions[0].kind == Recap::AdminAction::Kind::disabled);
    CHECK(sign_in(here).terms().recap.failed_attempts == 0);
}

TEST_CASE_FIXTURE(Practice, "the lobby shows the last six users who can still sign in") {
    Terminal here = terminal();
    for (const char* id : {"a", "b", "c", "d", "e", "f", "g"}) {
        add(id);
        expect<Grant>(here.password(right_password, id));
    }
    expect<Grant>(here.password(right_password, "c"));
    admin().disable("f");
    std::string order;
    for (const Person& person : here.gate.lobby().recent_users) {
        order += person.id;
    }
    CHECK(order == "cgedb");
    rules.show_recent_users = false;
    CHECK(terminal().gate.lobby().recent_users.empty());
}

TEST_CASE_FIXTURE(Practice, "a script's sign-in adds no tile and locks no terminal") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    Terminal script(open("server"), rules, clock(), Gate::Use::script);
    CHECK_FALSE(expect<Grant>(script.password()).terms().ticket.empty());
    CHECK(script.gate.lobby().recent_users.empty());
    CHECK(here.standing() == Standing::Session::valid);
}

TEST_CASE_FIXTURE(Practice,
                  "a script's sign-in leaves failures and the administrator's actions for the window") {
    add();
    Terminal here = terminal();
    here.password(wrong_password);
    admin().unlock("anna");
    expect<Grant>(Terminal(open("server"), rules, clock(), Gate::Use::script).password());
    const Recap recap = expect<Grant>(here.password()).terms().recap;
    CHECK(recap.failed_attempts == 1);
    CHECK(recap.admin_actions.size() == 1);
    CHECK(recap.last_terminal == "server");
}

TEST_CASE_FIXTURE(Practice, "each factor waits for one flush, and no answer comes before it") {
    add_with_pin();
    const Secret invitation = std::move(admin().invite({{"beat", "Beat"}}).front().code);
    Terminal here = terminal();
    flushes = 0;
    sign_in(here);
    CHECK(flushes == 2);

    const auto flushed_once = [&](const Reply&) { return std::exchange(flushes, 0) == 1 && !awaits_flush; };
    here.lock();
    flushes = 0;
    CHECK(flushed_once(here.unlock()));
    CHECK(flushed_once(here.pin()));
    CHECK(flushed_once(here.gate.invitation(invitation)));
    expect<NeedCode>(here.password());
    flushes = 0;
    // Far enough to meet each limit.
    for (int attempt = 0; attempt < 6; ++attempt) {
        CHECK(flushed_once(here.code(wrong_code)));
    }
    for (int attempt = 0; attempt < 6; ++attempt) {
        CHECK(flushed_once(here.password(wrong_password)));
        CHECK(flushed_once(here.password(wrong_password, "nobody")));
        CHECK(flushed_once(here.pin(wrong_pin)));
        CHECK(flushed_once(here.gate.invitation(Secret(wrong_code))));
    }
}

}  // namespace aza::test::rules
