#include "tests/core/rules/legacy_profile.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

TEST_CASE("each reading of an imported secret signs in, by backup code first and then by TOTP") {
    for (const Plaintext plaintext : {Plaintext::text, Plaintext::raw}) {
        for (const XorKey key : {XorKey::digest, XorKey::digest_text, XorKey::bcrypt_digest}) {
            Practice practice;
            import_anna(practice, plaintext, key);
            Terminal here = practice.terminal();
            CHECK(reason(here.password(wrong_password)) == Reason::wrong_password);
            expect<NeedCode>(here.password());
            CHECK(practice.admin().show("anna").legacy);
            expect<Grant>(here.code("a1b2-c3d4"));
            CHECK_FALSE(practice.admin().show("anna").legacy);
            CHECK(practice.sign_in(here).terms().profile.backup_codes_left == 2);
        }
    }
}

TEST_CASE_FIXTURE(Practice, "a right code picks the reading, and the legacy fields go") {
    import_anna(*this, Plaintext::raw, XorKey::digest_text);
    CHECK_FALSE(contains(everything_stored(), "$2b$"));
    Terminal here = terminal();
    sign_in(here);
    const SealedVault sealed = account().vault.value();
    const Vault vault =
        VaultKey(site().key(), Secret(right_password), sealed.lock).open("anna", sealed).value();
    REQUIRE(vault.authenticators.size() == 1);
    CHECK(vault.authenticators[0].secret.equals("12345678901234567890"));
    CHECK(vault.legacy_password_hash.empty());
    CHECK(vault.legacy_secret.empty());
    CHECK(site().read(records::account_counts).legacy_accounts == 0);
}

TEST_CASE_FIXTURE(Practice, "open readings survive a password change") {
    import_anna(*this, Plaintext::raw, XorKey::digest);
    Terminal here = terminal();
    expect<Grant>(here.sign_in(phone.backup_codes[0]));
    expect<NeedCode>(here.begin(Change::password));
    expect<NeedNewPassword>(here.code(phone.backup_codes[1]));
    expect<Changed>(here.gate.new_password(Secret(other_password)));
    CHECK(is<Grant>(here.sign_in(next_code(), other_password)));
}

TEST_CASE_FIXTURE(Practice, "where no reading fits, a backup code leads to a new enrollment") {
    import_anna(*this, Plaintext::text, XorKey::unknown);
    Terminal here = terminal();
    CHECK(reason(here.sign_in(next_code())) == Reason::wrong_code);
    expect<NeedEnrollment>(here.code(phone.backup_codes[0]));
    CHECK(reason(here.sign_in(phone.backup_codes[0])) == Reason::wrong_code);
    CHECK_FALSE(
        expect<Grant>(enroll(here, here.code(phone.backup_codes[1]))).terms().profile.renewal_advised);
    sign_in(here);
}

TEST_CASE_FIXTURE(Practice, "renewal stays advised until the person moves to a new phone") {
    import_anna(*this, Plaintext::text, XorKey::digest);
    Terminal here = terminal();
    CHECK(sign_in(here).terms().profile.renewal_advised);
    authorize(here, Change::new_backup_codes);
    CHECK(expect<Changed>(here.gate.confirm_backup_codes()).profile.renewal_advised);
    CHECK_FALSE(expect<Changed>(enroll(here, authorize(here, Change::new_phone))).profile.renewal_advised);
}

TEST_CASE_FIXTURE(Practice, "a legacy password that was hashed in NFD passes in NFC") {
    import_anna(*this, Plaintext::text, XorKey::digest, "Zu\u0308rich");
    CHECK(is<Grant>(terminal().sign_in(next_code(), "Z\u00FCrich")));
    CHECK(is<Grant>(terminal().sign_in(next_code(), "Zu\u0308rich")));
}

TEST_CASE_FIXTURE(Practice, "a wrong ending beyond 72 bytes never becomes the password") {
    const std::string start(72, 'x');
    SUBCASE("a text secret shows it at once") {
        import_anna(*this, Plaintext::text, XorKey::digest, start + "right");
        CHECK(reason(terminal().password(start + "wrong")) == Reason::wrong_password);
        CHECK(reason(terminal().password(start)) == Reason::wrong_password);
    }
    SUBCASE("a raw secret needs a TOTP code to show it") {
        import_anna(*this, Plaintext::raw, XorKey::digest, start + "right");
        CHECK(reason(terminal().sign_in(next_code(), start + "wrong")) == Reason::wrong_code);
        expect<Grant>(terminal().sign_in(phone.backup_codes[0], start + "wrong"));
        CHECK(reason(terminal().sign_in(phone.backup_codes[0], start + "right")) == Reason::wrong_code);
    }
    CHECK(admin().show("anna").legacy);
    CHECK(is<Grant>(terminal().sign_in(next_code(), start + "right")));
    CHECK(reason(terminal().password(start + "wrong")) == Reason::wrong_password);
}

TEST_CASE_FIXTURE(Practice, "two terminals upgrade one import without undoing each other") {
    import_anna(*this, Plaintext::raw, XorKey::digest);
    Terminal here = terminal();
    expect<NeedCode>(here.password());
    expect<Grant>(terminal("room").sign_in(phone.backup_codes[0]));
    CHECK(expect<Grant>(here.code(phone.backup_codes[1])).terms().profile.backup_codes_left == 1);
}

TEST_CASE_FIXTURE(Practice, "an import never overwrites an account, and needs a bcrypt hash") {
    CHECK_THROWS_AS(admin().import_profile({.person = {"anna", "Anna"}, .password_hash = "$1$x"}), BadInput);
    add();
    CHECK_THROWS_AS(import_anna(*this, Plaintext::text, XorKey::digest), BadInput);
    CHECK(is<Grant>(terminal().password()));
}

TEST_CASE("where nothing can show a wrong ending, the real password still works after a mistyped one") {
    for (const std::string& start :
         {std::string(80, 'x'), std::string(71, 'x') + "ü", "Zu\u0308rich" + std::string(70, 'x')}) {
        for (const auto& reading : {std::pair{Plaintext::none, XorKey::digest},
                                    {Plaintext::text, XorKey::bcrypt_digest},
                                    {Plaintext::raw, XorKey::bcrypt_digest}}) {
            Practice practice;
            import_anna(practice, reading.first, reading.second, start + "R");
            const auto passes = [&](const std::string& password) {
                Terminal here = practice.terminal();
                const Reply reply = here.password(password);
                return is<Grant>(reply) ||
                       (is<NeedCode>(reply) && is<Grant>(here.gate.code(practice.next_code())));
            };
            CHECK(passes(start + "T"));
            CHECK_FALSE(practice.admin().show("anna").legacy);
            practice.rules.cost.memory_kib *= 2;
            CHECK(passes(start + "T"));
            CHECK(passes(start + "R"));
            CHECK_FALSE(passes(std::string(start).replace(70, 1, "y") + "R"));
        }
    }
}

TEST_CASE_FIXTURE(
    Practice,
    "a new phone after a mistyped ending keeps the real password, and a new password counts in full") {
    const std::string start = right_password + other_password + right_password;
    import_anna(*this, Plaintext::raw, XorKey::digest, start + "right");
    Terminal here = terminal();
    expect<Grant>(here.sign_in(phone.backup_codes[0], start + "wrong"));
    expect<Changed>(enroll(here, here.gate.begin_change(Change::new_phone, Secret(start + "wrong"))));
    expect<Grant>(here.sign_in(next_code(), start + "right"));
    expect<NeedCode>(here.gate.begin_change(Change::password, Secret(start + "right")));
    expect<NeedNewPassword>(here.gate.code(next_code()));
    expect<Changed>(here.gate.new_password(Secret(start + "new")));
    CHECK(reason(here.password(start + "right")) == Reason::wrong_password);
}

}  // namespace aza::test::rules
