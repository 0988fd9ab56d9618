// Several phones and tokens of one person, and the offer of PIN and badge after an enrollment.
#include "tests/core/rules/token_practice.hpp"

namespace aza::test::rules {
namespace {

/// Anna, signed in with her first phone.
struct SignedInPractice : TokenPractice {
    explicit SignedInPractice(bool required = true) {
        rules.two_factor_required = required;
        add_enrolled();
        desk.emplace(open(), rules, clock());
        sign_in(*desk);
    }
    Phone add_phone() {
        const auto offer = expect<NeedEnrollment>(authorize(*desk, Change::add_phone));
        CHECK(offer.additional);
        Phone added{std::string(offer.secret.view())};
        expect<Changed>(desk->gate.code(added.code(now)));
        return added;
    }
    HardwareToken add_token(const std::string& serial, unsigned digits = 6) {
        HardwareToken token = deliver(serial, digits);
        CHECK(expect<NeedEnrollment>(authorize(*desk, Change::add_token)).token_only);
        expect<Changed>(claim(*desk, token));
        return token;
    }
    Reply begin_removal(std::size_t index) {
        return desk->gate.begin_removal(account().authenticators().at(index), Secret(right_password));
    }

    std::optional<Terminal> desk;
};

/// Anna on her first day, up to the backup codes.
struct FirstDay : TokenPractice {
    FirstDay() {
        expect<NeedNewPassword>(desk.gate.invitation(admin().invite({{"anna", "Anna Beispiel"}}).at(0).code));
        scan(desk, desk.gate.new_password(Secret(right_password)));
    }

    Terminal desk = terminal();
};

}  // namespace

TEST_CASE("each of five authenticators signs in, once in a step, and a sixth is refused") {
    SignedInPractice practice;
    const Phone second = practice.add_phone();
    const HardwareToken card = practice.add_token("0001");
    const HardwareToken fob = practice.add_token("0002", 8);
    const Phone third = practice.add_phone();
    CHECK(reason(practice.desk->begin(Change::add_phone)) == Reason::not_allowed);
    CHECK(reason(practice.desk->begin(Change::add_token)) == Reason::not_allowed);

    practice.advance(1h);
    const Time now = practice.now;
    Terminal lab = practice.terminal("lab");
    for (const Secret& code :
         {practice.phone.code(now), second.code(now), third.code(now), card.code(now), fob.code(now)}) {
        expect<Grant>(lab.sign_in(code));
        CHECK(reason(lab.sign_in(code)) == Reason::code_already_used);
    }
    practice.advance(1h);
    const Profile profile = expect<Grant>(lab.sign_in(second.code(practice.now))).terms().profile;
    std::string listed;
    for (const AuthenticatorInfo& each : profile.authenticators) {
        listed += (each.is_token() ? " token " : " phone ") + each.name;
        CHECK(each.last_used == (each.name == "2" ? practice.now : now));
    }
    CHECK(listed == " phone 1 phone 2 phone 3 token 0001 token 0002");
    expect<Grant>(lab.sign_in(practice.phone.backup_codes.at(0)));
}

TEST_CASE("a lost authenticator is removed with another one's code, and the rest go on working") {
    SignedInPractice practice;
    const Phone second = practice.add_phone();
    const HardwareToken token = practice.add_token("0001");
    Terminal& desk = *practice.desk;

    expect<NeedCode>(practice.begin_removal(0));
    expect<Changed>(desk.gate.code(practice.next(token)));
    CHECK(reason(practice.terminal().sign_in(practice.next_code())) == Reason::wrong_code);
    expect<NeedCode>(practice.begin_removal(1));
    expect<Changed>(desk.gate.code(second.code(practice.now)));
    CHECK_FALSE(practice.stock().tokens().tokens.at(0).holder);
    CHECK(reason(practice.terminal().sign_in(practice.next(token))) == Reason::wrong_code);
    CHECK(practice.audited("remove_authenticator password+totp done token 0001") == 1);

    CHECK(reason(practice.begin_removal(0)) == Reason::not_allowed);
    expect<Grant>(practice.terminal().sign_in(second.code(practice.now)));
}

TEST_CASE("an authenticator that has become the last since the password was given stays") {
    SignedInPractice practice;
    practice.add_token("0001");
    expect<NeedCode>(practice.begin_removal(0));
    practice.stock().remove_token("0001");
    CHECK(reason(practice.desk->gate.code(practice.next_code())) == Reason::account_changed);
    CHECK(practice.account().authenticators().size() == 1);
}

TEST_CASE("where the second factor is optional, it goes with the last authenticator, and frees the tokens") {
    SignedInPractice practice(false);
    const HardwareToken token = practice.add_token("0001");
    SUBCASE("one by one") {
        for (int count = 0; count < 2; ++count) {
            expect<NeedCode>(practice.begin_removal(0));
            expect<Changed>(practice.desk->gate.code(practice.next(token)));
        }
    }
    SUBCASE("at once") {
        expect<Changed>(practice.authorize(*practice.desk, Change::disable_2fa));
    }
    CHECK_FALSE(practice.stock().tokens().tokens.at(0).holder);
    expect<Grant>(practice.terminal().password());
}

TEST_CASE("a new phone replaces the phones, and leaves the tokens") {
    SignedInPractice practice;
    const Phone second = practice.add_phone();
    const HardwareToken token = practice.add_token("0001");
    expect<Changed>(practice.enroll(*practice.desk, practice.authorize(*practice.desk, Change::new_phone)));
    Terminal lab = practice.terminal("lab");
    expect<Grant>(lab.sign_in(practice.next(token)));
    CHECK(reason(lab.sign_in(second.code(practice.now))) == Reason::wrong_code);
    CHECK(practice.sign_in(lab).terms().profile.authenticators.size() == 2);
}

TEST_CASE("a backup code at the sign-in does not count for adding or removing an authenticator") {
    SignedInPractice practice;
    practice.add_phone();
    expect<Grant>(practice.desk->sign_in(practice.phone.backup_codes.at(0)));
    expect<NeedCode>(practice.desk->begin(Change::add_phone));
    expect<NeedCode>(practice.desk->begin(Change::add_token));
    expect<NeedCode>(practice.begin_removal(0));
}

TEST_CASE("PIN and badge follow the enrollment without another factor, and the ticket is made last") {
    FirstDay day;
    CHECK(expect<NeedNewPin>(day.desk.gate.confirm_backup_codes_and_offer()).offered);
    CHECK(reason(day.desk.gate.new_pin(Secret("123456"))) == Reason::pin_trivial);
    CHECK(expect<NeedBadge>(day.desk.gate.new_pin(Secret(right_pin))).offered);
    day.advance(3min);
    const Grant grant = expect<Grant>(day.desk.gate.link_badge(Secret(badge_id)));
    CHECK(grant.terms().method == "invitation+totp");
    CHECK(contains(claims(grant), "\"iat\":" + std::to_string(day.now.time_since_epoch().count())));
    CHECK(day.audited("anna set_pin invitation+totp done") == 1);
    CHECK(day.audited("anna link_badge invitation+totp done") == 1);

    day.desk.leave();
    CHECK(day.desk.gate.identify_badge(Secret(badge_id)).value().quick_return);
    expect<Grant>(day.desk.pin());
}

TEST_CASE("the offer after an enrollment is declined at once, and nothing of it is left") {
    FirstDay day;
    CHECK(reason(day.desk.gate.decline_offer()) == Reason::not_allowed);
    expect<NeedNewPin>(day.desk.gate.confirm_backup_codes_and_offer());
    CHECK_FALSE(expect<Grant>(day.desk.gate.decline_offer()).terms().profile.has_pin);
    CHECK(reason(day.desk.gate.new_pin(Secret(right_pin))) == Reason::not_allowed);
    expect<NeedNewPin>(day.authorize(day.desk, Change::pin));
    CHECK(reason(day.desk.gate.decline_offer()) == Reason::not_allowed);
}

TEST_CASE("a lock or a time-out ends the offer, and keeps the enrollment") {
    FirstDay day;
    expect<NeedNewPin>(day.desk.gate.confirm_backup_codes_and_offer());
    SUBCASE("a lock") {
        day.desk.lock();
    }
    SUBCASE("a time-out") {
        day.desk.gate.cancel();
    }
    CHECK(reason(day.desk.gate.new_pin(Secret(right_pin))) == Reason::not_allowed);
    CHECK(reason(day.desk.gate.decline_offer()) == Reason::not_allowed);
    CHECK(day.account().invitation.empty());
    day.sign_in(day.desk);
}

TEST_CASE("switching the second factor on leads to the offer only where quick return is on") {
    Practice practice;
    practice.add();
    SUBCASE("on") {
        Terminal desk = practice.terminal();
        expect<Grant>(desk.password());
        practice.scan(desk, desk.begin(Change::enable_2fa));
        expect<NeedNewPin>(desk.gate.confirm_backup_codes_and_offer());
        expect<NeedBadge>(desk.gate.new_pin(Secret(right_pin)));
        desk.lock();
        expect<Grant>(desk.pin());
        CHECK(reason(desk.gate.link_badge(Secret(badge_id))) == Reason::not_allowed);
    }
    SUBCASE("off") {
        practice.rules.quick_return = 0h;
        Terminal desk = practice.terminal();
        expect<Grant>(desk.password());
        practice.scan(desk, desk.begin(Change::enable_2fa));
        expect<Changed>(desk.gate.confirm_backup_codes_and_offer());
    }
}

}  // namespace aza::test::rules
