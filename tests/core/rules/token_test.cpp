// Hardware tokens, from the import to their successor.
#include <rapidcheck.h>

#include "tests/core/rules/token_practice.hpp"

namespace aza::test::rules {

TEST_CASE("tokens give the codes of RFC 6238 with all three hashes") {
    const std::string digits = "1234567890123456789012345678901234567890123456789012345678901234";
    const std::array<otp::Authenticator, 3> tokens{{{Secret(digits.substr(0, 20)), 8, 30s, otp::Hash::sha1},
                                                    {Secret(digits.substr(0, 32)), 8, 30s, otp::Hash::sha256},
                                                    {Secret(digits), 8, 30s, otp::Hash::sha512}}};
    const std::map<std::int64_t, std::array<std::string, 3>> vectors{
        {59, {"94287082", "46119246", "90693936"}},
        {1111111109, {"07081804", "68084774", "25091201"}},
        {1111111111, {"14050471", "67062674", "99943326"}},
        {1234567890, {"89005924", "91819424", "93441116"}},
        {2000000000, {"69279037", "90698825", "38618901"}},
        {20000000000, {"65353130", "77737706", "47863826"}}};
    for (const auto& [time, codes] : vectors) {
        for (std::size_t index = 0; index < tokens.size(); ++index) {
            CHECK(otp::code_at(tokens.at(index), Time{Seconds{time}}).view() == codes.at(index));
        }
    }
}

TEST_CASE("a token's window moves with its codes, and always holds three steps") {
    const bool holds = rc::check([] {
        const otp::Authenticator token{Secret("12345678901234567890"), 8, *rc::gen::element(30s, 60s)};
        Time now{Seconds{1'800'000'000}};
        otp::TokenClock clock;
        for (int use = 0; use < 4; ++use) {
            now += Seconds{*rc::gen::inRange(600, 6000)};
            const Time shown = now + clock.drift + *rc::gen::inRange(-1, 2) * token.period;
            RC_ASSERT(clock.spend(token, otp::code_at(token, shown), now) == otp::Verdict::passed);
            for (int step = -3; step <= 3; ++step) {
                const otp::Verdict verdict = otp::TokenClock(clock).spend(
                    token, otp::code_at(token, shown + step * token.period), now);
                RC_ASSERT(verdict == (step == 0             ? otp::Verdict::already_used
                                      : std::abs(step) == 1 ? otp::Verdict::passed
                                                            : otp::Verdict::wrong));
            }
        }
    });
    CHECK(holds);
}

TEST_CASE("a token that drifts by two minutes a year signs in at the first try for five years") {
    for (const Seconds period : {30s, 60s}) {
        for (const int direction : {1, -1}) {
            TokenPractice practice;
            HardwareToken token = practice.deliver("0001", 6, period);
            practice.enroll_with(token);
            Terminal desk = practice.terminal();
            const Time start = practice.now;
            for (int use = 0; practice.now < start + std::chrono::years{5}; ++use) {
                // Every ten days or so, at any point of a step, with up to 12 seconds for typing.
                practice.advance(240h + Seconds{use * 7919 % 3600});
                token.ahead =
                    direction * (practice.now - start) * 120 / Seconds{std::chrono::years{1}}.count();
                CAPTURE(use);
                expect<Grant>(desk.sign_in(token.code(practice.now - Seconds{use * 5 % 13})));
                desk.leave();
            }
            CHECK(std::chrono::abs(token.ahead) >= 10min);
            CHECK(std::chrono::abs(practice.stock().tokens().tokens.at(0).drift - token.ahead) < period);
            CHECK(reason(desk.sign_in(token.code(practice.now - token.ahead))) == Reason::wrong_code);
            CHECK(practice.audited("token_resynchronise") == 0);
        }
    }
}

TEST_CASE("a token that has drifted too far is set right by two codes in a row") {
    TokenPractice practice;
    HardwareToken token = practice.deliver("0001");
    Terminal desk = practice.terminal();

    SUBCASE("in the drawer") {
        practice.add();
        token.ahead = -25min;
        expect<NeedEnrollment>(desk.password());
        CHECK(reason(practice.claim(desk, token)) == Reason::wrong_code);
        expect<ShowBackupCodes>(practice.claim(desk, token));
        expect<Grant>(desk.gate.confirm_backup_codes());
    }
    SUBCASE("since it was claimed, also at two terminals") {
        practice.enroll_with(token);
        practice.advance(24h);
        token.ahead = 7min;
        CHECK(reason(practice.terminal("lab").sign_in(practice.next(token))) == Reason::wrong_code);
        CHECK(expect<Grant>(desk.sign_in(practice.next(token))).terms().method == "password+totp");
        CHECK(reason(desk.sign_in(token.code(practice.now - 30s))) == Reason::code_already_used);
    }
    desk.leave();
    expect<Grant>(desk.sign_in(practice.next(token)));
    CHECK(practice.audited("anna token_resynchronise totp done 0001") == 1);
}

TEST_CASE("no other pair of codes sets a token right") {
    TokenPractice practice;
    HardwareToken token = practice.deliver("0001");
    practice.enroll_with(token);
    practice.advance(1h);
    Terminal desk = practice.terminal();
    const auto refused = [&](Seconds first, Seconds second, Seconds pause = 0s) {
        const Time start = practice.now;
        CHECK(reason(desk.sign_in(token.code(start + first))) == Reason::wrong_code);
        practice.advance(pause);
        CHECK(reason(desk.gate.code(token.code(start + second))) == Reason::wrong_code);
    };
    SUBCASE("the same code twice") {
        refused(10min, 10min);
    }
    SUBCASE("with a step between") {
        refused(10min, 11min);
    }
    SUBCASE("backwards") {
        refused(10min, 10min - 30s);
    }
    SUBCASE("with a long pause") {
        refused(20min, 20min + 30s, 6min);
    }
    SUBCASE("beyond the reach") {
        refused(3h, 3h + 30s);
    }
    SUBCASE("noted down before the token's last use") {
        expect<Grant>(desk.sign_in(token.code(practice.now)));
        refused(-20min, -20min + 30s);
    }
    SUBCASE("past the limit on codes") {
        expect<NeedCode>(desk.password());
        for (int count = 0; count < 4; ++count) {
            desk.code(wrong_code);
        }
        desk.gate.code(token.code(practice.now + 10min));
        CHECK(reason(desk.gate.code(token.code(practice.now + 10min + 30s))) == Reason::limited);
    }
    CHECK(practice.audited("token_resynchronise") == 0);
}

TEST_CASE("a phone is not set right by two codes, and its window does not move") {
    TokenPractice practice;
    practice.add_enrolled();
    Terminal desk = practice.terminal();
    CHECK(reason(desk.sign_in(practice.phone.code(practice.now + 5min))) == Reason::wrong_code);
    CHECK(reason(desk.gate.code(practice.phone.code(practice.now + 330s))) == Reason::wrong_code);
    expect<Grant>(desk.gate.code(practice.phone.code(practice.now + 30s)));
    CHECK(reason(desk.sign_in(practice.phone.code(practice.now + 60s))) == Reason::wrong_code);
}

TEST_CASE("a token is claimed by serial and code, and then belongs to one person") {
    TokenPractice practice;
    const HardwareToken token = practice.deliver("00AB-12", 8, 60s, otp::Hash::sha256);
    practice.add();
    practice.add("beat");
    Terminal desk = practice.terminal();
    Terminal lab = practice.terminal("lab");
    CHECK(reason(practice.claim(desk, token)) == Reason::not_allowed);
    expect<NeedEnrollment>(desk.password());
    expect<NeedEnrollment>(lab.password(right_password, "beat"));
    CHECK(reason(desk.gate.claim_token(Secret("AB-12"), practice.next(token))) == Reason::token_unknown);
    CHECK(reason(desk.gate.claim_token(Secret(right_password), Secret("1"))) == Reason::token_unknown);
    expect<ShowBackupCodes>(desk.gate.claim_token(Secret(" 00ab 12"), practice.next(token)));
    CHECK_FALSE(practice.stock().tokens().tokens.at(0).holder);
    CHECK(reason(lab.gate.claim_token(Secret(token.serial), token.code(practice.now))) ==
          Reason::code_already_used);

    expect<ShowBackupCodes>(practice.claim(lab, token));
    expect<Grant>(desk.gate.confirm_backup_codes());
    CHECK(reason(lab.gate.confirm_backup_codes()) == Reason::account_changed);
    CHECK_FALSE(practice.account("beat").totp_active);
    expect<NeedEnrollment>(lab.password(right_password, "beat"));
    CHECK(reason(practice.claim(lab, token)) == Reason::token_taken);
    CHECK(practice.stock().tokens().tokens.at(0).holder.value().id == "anna");

    const std::string stored = practice.everything_stored();
    for (const std::string& secret : {token.seed, crypto::to_hex(token.seed), right_password}) {
        CHECK_FALSE(contains(stored, secret));
    }
}

TEST_CASE("claims are limited for the person, and for the token") {
    TokenPractice practice;
    const HardwareToken token = practice.deliver("0001");
    const HardwareToken other = practice.deliver("0002");
    practice.add();
    practice.add("beat");
    Terminal desk = practice.terminal();
    expect<NeedEnrollment>(desk.password());
    for (int count = 0; count < 5; ++count) {
        CHECK(reason(desk.gate.claim_token(Secret("0001"), Secret("000000"))) == Reason::wrong_code);
    }
    CHECK(reason(practice.claim(desk, other)) == Reason::limited);
    expect<NeedEnrollment>(desk.password(right_password, "beat"));
    CHECK(reason(practice.claim(desk, token)) == Reason::limited);
    practice.advance(5min);
    expect<ShowBackupCodes>(practice.claim(desk, token));
}

TEST_CASE("a token outlives its holder's reset or removal, with its drift and its used steps") {
    TokenPractice practice;
    HardwareToken token = practice.deliver("0001");
    practice.enroll_with(token);
    Terminal desk = practice.terminal();
    token.ahead = 9min;
    desk.sign_in(practice.next(token));
    expect<Grant>(desk.gate.code(practice.next(token)));
    desk.leave();

    SUBCASE("for the same person") {
        expect<NeedNewPassword>(desk.gate.invitation(practice.admin().reset("anna", "Dr. B", "forgot").code));
        expect<NeedEnrollment>(desk.gate.new_password(Secret(other_password)));
    }
    SUBCASE("for a successor") {
        practice.admin().remove("anna");
        practice.add("beat");
        expect<NeedEnrollment>(desk.password(right_password, "beat"));
    }
    CHECK(reason(desk.gate.claim_token(Secret("0001"), token.code(practice.now))) ==
          Reason::code_already_used);
    expect<ShowBackupCodes>(practice.claim(desk, token));
    CHECK(expect<Grant>(desk.gate.confirm_backup_codes()).terms().profile.authenticators.size() == 1);
}

TEST_CASE("without its only token, an account takes a backup code and enrolls again") {
    TokenPractice practice;
    practice.rules.two_factor_required = false;
    const HardwareToken token = practice.deliver("0001");
    practice.enroll_with(token);
    SUBCASE("removed") {
        CHECK(practice.stock().remove_token("0001").holder.value().authenticators.empty());
    }
    SUBCASE("damaged, and then removed") {
        practice.run_sql("UPDATE records SET body = '{}' WHERE kind = 'token'");
        CHECK(practice.stock().tokens().damaged == 1);
        CHECK(reason(practice.terminal().sign_in(practice.next(token))) == Reason::wrong_code);
        CHECK(practice.stock().remove_token("0001").holder.value().person.id == "anna");
    }
    CHECK_THROWS_AS(practice.stock().remove_token("0001"), BadInput);
    Terminal desk = practice.terminal();
    CHECK(reason(desk.sign_in(practice.next(token))) == Reason::wrong_code);
    expect<Grant>(practice.enroll(desk, desk.code(practice.phone.backup_codes.at(0))));
}

TEST_CASE("eight digits are tried as a backup code and as a token's code, for one attempt") {
    TokenPractice practice;
    const HardwareToken token = practice.deliver("0001", 8);
    practice.add();
    Terminal desk = practice.terminal();
    std::string all_digits;
    while (all_digits.empty()) {
        expect<NeedEnrollment>(desk.password());
        for (const std::string& code : texts(expect<ShowBackupCodes>(practice.claim(desk, token)))) {
            all_digits = code.find_first_not_of("0123456789") == std::string::npos ? code : all_digits;
        }
    }
    expect<Grant>(desk.gate.confirm_backup_codes());
    CHECK(reason(desk.sign_in("00000000")) == Reason::wrong_code);
    CHECK(practice.account().wrong_codes_in_a_row == 1);
    CHECK(expect<Grant>(desk.gate.code(practice.next(token))).terms().method == "password+totp");
    practice.now = Time{24h};
    CHECK(reason(desk.sign_in(token.code(practice.now))) == Reason::terminal_clock_wrong);
    CHECK(expect<Grant>(desk.code(all_digits)).terms().method == "password+backup_code");
}

}  // namespace aza::test::rules
