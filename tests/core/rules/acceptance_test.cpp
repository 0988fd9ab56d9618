// The 24 acceptance checks of the AzA desktop app, and the vectors of the RFCs.
#include <set>

#include "core/otp/backup_codes.hpp"
#include "core/otp/base32.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

namespace {

Time unix_time(std::int64_t seconds) {
    return Time{Seconds{seconds}};
}

struct Phones {
    otp::Authenticator rfc{Secret("12345678901234567890")};
    otp::Authenticator fresh = otp::new_authenticator();
    std::string text{otp::to_base32(fresh.secret).view()};
    Time now = unix_time(1'800'000'000);

    [[nodiscard]] std::string uri(std::string_view issuer = "AzA") const {
        return std::string(otp::enrollment_uri(fresh, issuer, "anna").view());
    }
    [[nodiscard]] bool accepts(const Secret& code, Time time) const {
        return !otp::matching_steps(rfc, code, time).empty();
    }
};

struct Codes {
    std::vector<Secret> codes = otp::new_backup_codes();
    std::vector<Secret> hashes = otp::backup_code_hashes(codes);
    std::vector<Secret> known = hashes_of("A1B2C3D4");

    static std::vector<Secret> hashes_of(std::string_view code) {
        std::vector<Secret> list;
        list.push_back(otp::backup_code_hash(Secret(code)));
        return list;
    }
};

struct Sealed {
    static constexpr crypto::Cost cheap{1, 8};
    SiteKey site_key{crypto::random_secret(crypto::key_size)};
    VaultKey key = VaultKey::fresh(site_key, Secret(right_password), cheap);
    Vault vault;
    SealedVault sealed;

    Sealed() {
        vault.authenticators.push_back(otp::new_authenticator());
        sealed = key.seal("anna", vault);
    }
    [[nodiscard]] std::optional<Vault> open(const std::string& password) const {
        return VaultKey(site_key, Secret(password), sealed.lock).open("anna", sealed);
    }
};

}  // namespace

TEST_CASE_FIXTURE(Phones, "acceptance 1: the secret is 32 Base32 characters") {
    CHECK(text.size() == 32);
    CHECK(text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567") == std::string::npos);
}

TEST_CASE_FIXTURE(Phones, "acceptance 2: secrets differ") {
    CHECK_FALSE(otp::new_authenticator().secret.equals(fresh.secret.view()));
}

TEST_CASE_FIXTURE(Phones, "acceptance 3: the URI starts with otpauth://") {
    CHECK(uri().starts_with("otpauth://totp/"));
}

TEST_CASE_FIXTURE(Phones, "acceptance 4: the URI has the issuer") {
    CHECK(contains(uri(), "issuer=AzA"));
}

TEST_CASE_FIXTURE(Phones, "acceptance 5: the URI has the secret") {
    CHECK(contains(uri(), "secret=" + text));
}

TEST_CASE_FIXTURE(Phones, "acceptance 6: a right code is accepted") {
    CHECK(accepts(Secret("050471"), unix_time(1111111111)));
}

TEST_CASE_FIXTURE(Phones, "acceptance 7: a wrong code is refused") {
    CHECK_FALSE(accepts(Secret("050472"), unix_time(1111111111)));
}

TEST_CASE_FIXTURE(Phones, "acceptance 8: an empty code is refused") {
    CHECK_FALSE(accepts(Secret(), now));
}

TEST_CASE_FIXTURE(Phones, "acceptance 9: a code that is 90 seconds old is refused") {
    CHECK_FALSE(accepts(otp::code_at(rfc, now - 90s), now));
}

TEST_CASE_FIXTURE(Codes, "acceptance 10: there are 8 backup codes") {
    CHECK(codes.size() == 8);
}

TEST_CASE_FIXTURE(Codes, "acceptance 11: a backup code is 8 upper-case hex characters") {
    for (const Secret& code : codes) {
        CHECK(code.size() == 8);
        CHECK(code.view().find_first_not_of("0123456789ABCDEF") == std::string::npos);
    }
}

TEST_CASE_FIXTURE(Codes, "acceptance 12: backup codes differ") {
    std::set<std::string_view> distinct;
    for (const Secret& code : codes) {
        distinct.insert(code.view());
    }
    CHECK(distinct.size() == 8);
}

TEST_CASE("acceptance 13: backup codes are hashed with SHA-256") {
    // The first code of tests/samples/profile-text-digest.json.
    CHECK(otp::backup_code_hash(Secret("3F736029"))
              .equals("f2cacd774e36325cb638d114c1d1526570c78cd2fd60671a36b428b3cd15576b"));
}

TEST_CASE_FIXTURE(Codes, "acceptance 14: a backup code is found") {
    CHECK(otp::spend_backup_code(hashes, codes[5]));
}

TEST_CASE_FIXTURE(Codes, "acceptance 15: a wrong backup code is refused") {
    CHECK_FALSE(otp::spend_backup_code(known, Secret("A1B2C3D5")));
}

TEST_CASE_FIXTURE(Codes, "acceptance 16: the case of a backup code is ignored") {
    CHECK(otp::spend_backup_code(known, Secret("a1b2c3d4")));
}

TEST_CASE_FIXTURE(Codes, "acceptance 17: a backup code is used up, and kept as an empty string") {
    otp::spend_backup_code(hashes, codes[2]);
    CHECK(hashes[2].empty());
    CHECK(otp::unspent_backup_codes(hashes) == 7);
}

TEST_CASE_FIXTURE(Codes, "acceptance 18: a spent backup code is refused") {
    otp::spend_backup_code(hashes, codes[2]);
    CHECK_FALSE(otp::spend_backup_code(hashes, codes[2]));
    CHECK_FALSE(otp::spend_backup_code(hashes, Secret()));
}

TEST_CASE_FIXTURE(Practice, "acceptance 19: the secret is encrypted") {
    add_enrolled();
    const Secret raw = otp::from_base32(phone.secret).value();
    const std::string stored = everything_stored();
    for (const std::string& secret :
         {phone.secret, std::string(raw.view()), crypto::to_hex(raw.view()), right_password,
          phone.backup_codes[0], std::string(otp::backup_code_hash(Secret(phone.backup_codes[0])).view())}) {
        CHECK_FALSE(contains(stored, secret));
    }
}

TEST_CASE_FIXTURE(Sealed, "acceptance 20: the ciphertext differs from the plaintext") {
    CHECK_FALSE(contains(sealed.box, vault.authenticators[0].secret.view()));
    CHECK(key.seal("anna", vault).box != sealed.box);
}

TEST_CASE_FIXTURE(Sealed, "acceptance 21: the secret decrypts") {
    CHECK(open(right_password)
              .value()
              .authenticators.at(0)
              .secret.equals(vault.authenticators[0].secret.view()));
}

TEST_CASE_FIXTURE(Sealed, "acceptance 22: a wrong password yields no secret") {
    CHECK_FALSE(open(wrong_password).has_value());
}

TEST_CASE_FIXTURE(Practice, "acceptance 23: the limit starts after 5 attempts") {
    add_enrolled();
    Terminal here = terminal();
    expect<NeedCode>(here.password());
    for (int attempt = 1; attempt <= 5; ++attempt) {
        const auto denial = expect<Denial>(here.code(wrong_code));
        CHECK(denial.reason == Reason::wrong_code);
        CHECK(denial.wait == (attempt < 5 ? 0s : 300s));
    }
    CHECK(reason(here.code(wrong_code)) == Reason::limited);
}

TEST_CASE_FIXTURE(Practice, "acceptance 24: the limit blocks a right code") {
    add_enrolled();
    Terminal here = terminal();
    for (int attempt = 0; attempt < 5; ++attempt) {
        here.sign_in(wrong_code);
    }
    CHECK(reason(here.gate.code(phone.code(now))) == Reason::limited);
    advance(299s);
    CHECK(reason(here.code(phone.backup_codes[0])) == Reason::limited);
    advance(1s);
    CHECK(is<Grant>(here.code(phone.backup_codes[0])));
}

TEST_CASE_FIXTURE(Sealed, "a vault opens only under its own id and site key") {
    CHECK(fault_of([&] { return key.open("beat", sealed); }) == Fault::Kind::damaged_record);
    site_key = SiteKey(crypto::random_secret(crypto::key_size));
    CHECK_FALSE(open(right_password).has_value());
}

TEST_CASE_FIXTURE(Phones, "RFC 4226 vectors") {
    std::uint64_t counter = 0;
    for (const char* code : {"755224", "287082", "359152", "969429", "338314", "254676", "287922", "162583",
                             "399871", "520489"}) {
        CHECK(otp::hotp(rfc.secret, counter++, 6).equals(code));
    }
}

TEST_CASE_FIXTURE(Phones, "RFC 6238 SHA-1 vectors") {
    rfc.digits = 8;
    const std::map<std::int64_t, std::string> vectors{{59, "94287082"},         {1111111109, "07081804"},
                                                      {1111111111, "14050471"}, {1234567890, "89005924"},
                                                      {2000000000, "69279037"}, {20000000000, "65353130"}};
    for (const auto& vector : vectors) {
        CHECK(otp::code_at(rfc, unix_time(vector.first)).equals(vector.second));
    }
}

TEST_CASE("RFC 4648 Base32 vectors") {
    CHECK(otp::to_base32(Secret("foobar")).equals("MZXW6YTBOI"));
    CHECK(otp::from_base32("MZXW6YTBOI======").value().equals("foobar"));
    CHECK_FALSE(otp::from_base32("MZXW6YTB0I").has_value());
}

TEST_CASE_FIXTURE(Phones, "both edges of the window") {
    const Secret code = otp::code_at(rfc, now);
    CHECK_FALSE(accepts(code, now - 31s));
    CHECK(accepts(code, now - 30s));
    CHECK(accepts(code, now + 59s));
    CHECK_FALSE(accepts(code, now + 60s));
}

TEST_CASE_FIXTURE(Phones, "the issuer is percent-encoded in label and parameter") {
    CHECK(uri("Praxis Müller") ==
          "otpauth://totp/Praxis%20M%C3%BCller:anna?secret=" + text + "&issuer=Praxis%20M%C3%BCller");
}

TEST_CASE_FIXTURE(Phones, "the label has one colon, and both issuers agree") {
    CHECK(uri("Praxis: Empfang") ==
          "otpauth://totp/Praxis%20Empfang:anna?secret=" + text + "&issuer=Praxis%20Empfang");
}

TEST_CASE_FIXTURE(Phones, "the secret has no padding") {
    fresh.secret = Secret("foobar");
    CHECK(contains(uri(), "secret=MZXW6YTBOI&"));
}

TEST_CASE_FIXTURE(Phones, "leading zeros count and spaces do not") {
    CHECK(accepts(Secret("005924"), unix_time(1234567890)));
    CHECK(accepts(Secret("005 924"), unix_time(1234567890)));
    CHECK_FALSE(accepts(Secret("5924"), unix_time(1234567890)));
}

TEST_CASE_FIXTURE(Codes, "a backup code passes with a hyphen or a space") {
    CHECK(otp::spend_backup_code(known, Secret("a1b2-c3d4")));
    known = hashes_of("A1B2C3D4");
    CHECK(otp::spend_backup_code(known, Secret("a1b2 c3d4")));
}

}  // namespace aza::test::rules
