#include <nlohmann/json.hpp>

#include "core/base/files.hpp"
#include "core/import/profile.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

std::string sample_text(const std::string& file) {
    return read_file(std::filesystem::path(AZA_TESTS_FOLDER) / "samples" / file, 1U << 16U).value();
}

/// Imports the sample as Anna, and returns its right answers.
nlohmann::json import_sample(Practice& practice, const std::string& file) {
    practice.admin().import_profile(parse_profile(sample_text(file), file, "anna"));
    return nlohmann::json::parse(sample_text("expected.json")).at(file);
}

}  // namespace

TEST_CASE("each sample profile signs in with its phone and its unused backup codes") {
    for (const std::string file : {"profile-text-digest.json", "profile-text-hex.json",
                                   "profile-text-bcrypt.json", "profile-raw-digest.json"}) {
        CAPTURE(file);
        Practice practice;
        const nlohmann::json answers = import_sample(practice, file);
        const std::string password = answers.at("password");
        const std::string unused = answers.at("unused_backup_codes").at(0);
        const std::string spent = answers.at("spent_backup_code");
        practice.phone.secret = answers.at("totp_secret");

        Terminal here = practice.terminal();
        expect<Grant>(here.sign_in(practice.next_code(), password));
        CHECK(reason(here.sign_in(spent, password)) == Reason::wrong_code);
        CHECK(expect<Grant>(here.code(unused)).terms().profile.backup_codes_left == 6);
    }
}

TEST_CASE_FIXTURE(Practice, "a sample without 2FA keeps its short password and its unknown fields") {
    const std::string password = import_sample(*this, "profile-without-2fa.json").at("password");
    CHECK_FALSE(expect<Grant>(terminal().password(password)).terms().profile.renewal_advised);
    const AccountSummary summary = admin().show("anna");
    CHECK_FALSE(summary.legacy);
    CHECK(nlohmann::json::parse(summary.other_fields).at("signature") == "Freundliche Grüsse");
}

}  // namespace aza::test::rules
