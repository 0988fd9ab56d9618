#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

TEST_CASE_FIXTURE(Practice,
                  "a password change keeps 2FA, and other terminals unlock with the new password only") {
    add_enrolled();
    Terminal there = terminal("room");
    sign_in(there);
    there.lock();
    Terminal here = terminal();
    sign_in(here);
    expect<NeedNewPassword>(authorize(here, Change::password));
    expect<Changed>(here.gate.new_password(Secret(other_password)));
    CHECK(here.standing() == Standing::Session::valid);
    CHECK(reason(there.unlock()) == Reason::wrong_password);
    CHECK(is<Grant>(there.unlock(other_password)));
    CHECK(reason(here.password()) == Reason::wrong_password);
    CHECK(is<Grant>(here.sign_in(next_code(), other_password)));
    CHECK(is<Grant>(here.sign_in(phone.backup_codes[0], other_password)));
}

TEST_CASE_FIXTURE(Practice, "every sensitive change asks for password and code, also after a PIN") {
    add_with_pin();
    Terminal here = terminal();
    expect<Grant>(here.pin());
    for (const Change change : {Change::password, Change::disable_2fa, Change::new_phone,
                                Change::new_backup_codes, Change::pin, Change::badge, Change::remove_badge}) {
        CHECK(reason(here.gate.begin_change(change, Secret(right_pin))) == Reason::wrong_password);
        CHECK(is<NeedCode>(here.begin(change)));
    }
}

TEST_CASE_FIXTURE(Practice, "the old phone and codes hold until the new ones are confirmed") {
    add_enrolled();
    const Phone old = phone;
    Terminal here = terminal();
    sign_in(here);
    scan(here, authorize(here, Change::new_phone));
    CHECK(is<Grant>(terminal("room").sign_in(old.backup_codes[0])));
    CHECK(expect<Changed>(here.gate.confirm_backup_codes()).profile.backup_codes_left == 8);
    advance(30s);
    CHECK(reason(here.sign_in(old.code(now))) == Reason::wrong_code);
    CHECK(reason(here.code(old.backup_codes[1])) == Reason::wrong_code);
    sign_in(here);
}

TEST_CASE_FIXTURE(Practice, "new backup codes replace the old ones and keep the phone") {
    add_enrolled();
    Terminal here = terminal();
    sign_in(here);
    const auto codes = texts(expect<ShowBackupCodes>(authorize(here, Change::new_backup_codes)));
    expect<Changed>(here.gate.confirm_backup_codes());
    CHECK(reason(here.sign_in(phone.backup_codes[0])) == Reason::wrong_code);
    CHECK(expect<Grant>(here.code(codes[0])).terms().profile.backup_codes_left == 7);
    sign_in(here);
}

TEST_CASE_FIXTURE(Practice, "a backup code used to sign in counts as the code for 5 minutes") {
    add_with_pin();
    Terminal here = terminal();
    expect<Grant>(here.sign_in(phone.backup_codes[0]));
    advance(299s);
    CHECK(is<NeedEnrollment>(here.begin(Change::new_phone)));
    SUBCASE("not longer") {
        advance(1s);
    }
    SUBCASE("not after a PIN") {
        here.lock();
        expect<Grant>(here.pin());
    }
    SUBCASE("not after a lock") {
        here.lock();
        expect<Grant>(here.unlock());
    }
    SUBCASE("not after the person moved to another terminal") {
        expect<Grant>(terminal("room").sign_in(phone.backup_codes[1]));
        REQUIRE(here.standing() == Standing::Session::moved);
        expect<Grant>(here.unlock());
    }
    SUBCASE("not after a change elsewhere") {
        Terminal there = terminal("room");
        expect<Grant>(there.sign_in(phone.backup_codes[1]));
        expect<ShowBackupCodes>(there.begin(Change::new_backup_codes));
        expect<Changed>(there.gate.confirm_backup_codes());
    }
    CHECK(is<NeedCode>(here.begin(Change::new_phone)));
}

TEST_CASE_FIXTURE(Practice, "a recent backup code stands in only for replacing the phone or the codes") {
    add_with_pin();
    Terminal here = terminal();
    expect<Grant>(here.sign_in(phone.backup_codes[0]));
    for (const Change change :
         {Change::disable_2fa, Change::password, Change::pin, Change::badge, Change::remove_badge}) {
        CHECK(is<NeedCode>(here.begin(change)));
    }
    CHECK(account().totp_active);
    CHECK(is<ShowBackupCodes>(here.begin(Change::new_backup_codes)));
    CHECK(is<NeedEnrollment>(here.begin(Change::new_phone)));
}

TEST_CASE_FIXTURE(Practice, "the profile is edited, and the id stays") {
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    CHECK(reason(here.gate.edit_profile({"anna", ""})) == Reason::invalid_name);
    CHECK(expect<Changed>(here.gate.edit_profile({"beat", "Dr. Šimić", "HNO", ""})).profile.person.id ==
          "anna");
    CHECK(admin().show("anna").person.name == "Dr. Šimić");
    admin().disable("anna");
    CHECK(reason(here.gate.edit_profile({"anna", "Other"})) == Reason::account_changed);
}

TEST_CASE_FIXTURE(Practice, "a step ends when the account changes under it") {
    add_enrolled();
    Terminal here = terminal();
    expect<NeedCode>(here.password());
    SUBCASE("disabled and enabled") {
        admin().disable("anna");
        admin().enable("anna");
    }
    SUBCASE("reset") {
        admin().reset("anna", "reception", "test");
    }
    SUBCASE("removed") {
        admin().remove("anna");
    }
    SUBCASE("new password") {
        Terminal there = terminal("room");
        sign_in(there);
        authorize(there, Change::password);
        expect<Changed>(there.gate.new_password(Secret(other_password)));
    }
    CHECK(reason(here.gate.code(next_code())) == Reason::account_changed);
    CHECK(reason(here.gate.code(next_code())) == Reason::not_allowed);
}

TEST_CASE_FIXTURE(Practice, "a code spent and a cost raised elsewhere in mid-step stay so") {
    add_enrolled();
    Terminal here = terminal();
    expect<NeedCode>(here.password());
    rules.cost.memory_kib *= 2;
    expect<Grant>(terminal("room").sign_in(phone.backup_codes[0]));
    CHECK(account().vault.value().lock.cost == rules.cost);
    CHECK(reason(here.code(phone.backup_codes[0])) == Reason::wrong_code);
    CHECK(expect<Grant>(here.code(phone.backup_codes[1])).terms().profile.backup_codes_left == 6);
    CHECK(account().vault.value().lock.cost == rules.cost);
}

TEST_CASE_FIXTURE(Practice,
                  "each new entry in the phone has a label of its own, and says when the old one can go") {
    using OldEntry = NeedEnrollment::OldEntry;
    add();
    Terminal here = terminal();
    const auto take = [&](Reply reply, const std::string& label, const std::string& encoded,
                          OldEntry old_entry) {
        auto offer = expect<NeedEnrollment>(std::move(reply));
        CHECK(offer.label == label);
        CHECK(offer.uri.view().starts_with("otpauth://totp/AzA:" + encoded + "?"));
        CHECK(offer.old_entry == old_entry);
        CHECK_FALSE(is<Denial>(enroll(here, std::move(offer))));
    };
    expect<Grant>(here.password());
    take(here.begin(Change::enable_2fa), "anna", "anna", OldEntry::none);
    take(authorize(here, Change::new_phone), "anna (2, 2027-01-15)", "anna%20%282%2C%202027-01-15%29",
         OldEntry::still_needed);
    expect<Changed>(authorize(here, Change::disable_2fa));
    take(here.begin(Change::enable_2fa), "anna (3, 2027-01-15)", "anna%20%283%2C%202027-01-15%29",
         OldEntry::obsolete);
    expect<NeedNewPassword>(here.gate.invitation(admin().reset("anna", "reception", "test").code));
    take(here.gate.new_password(Secret(right_password)), "anna (4, 2027-01-15)",
         "anna%20%284%2C%202027-01-15%29", OldEntry::obsolete);
}

}  // namespace aza::test::rules
