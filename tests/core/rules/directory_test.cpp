#include "core/accounts/password_rules.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

TEST_CASE("guessable passwords are refused with the reason") {
    const auto objection = [](const std::string& password) {
        return password_objection(Secret(password), {"anna", "Anna Zgraggen"}, "Seepraxis");
    };
    CHECK(objection("äöüäöü7") == Reason::password_too_short);
    CHECK(objection(std::string(257, 'x')) == Reason::password_too_long);
    for (const char* common : {"password1", "Willkommen1", "motdepasse1", "Empfang2026", "Benvenuto!"}) {
        CHECK_MESSAGE(objection(common) == Reason::password_common, common);
    }
    CHECK(objection("Zgraggen2024") == Reason::password_personal);
    CHECK(objection("seepraxis1") == Reason::password_personal);
    CHECK(objection("abcdefghijk") == Reason::password_pattern);
    CHECK(objection(std::string(256, 'x')) == Reason::password_pattern);
    CHECK_FALSE(objection("lawine teekanne segel").has_value());
}

TEST_CASE("ids are folded, and what cannot be an id or a name is refused") {
    CHECK(checked_user_id(" MU\u0308LLER.a ") == "m\u00FCller.a");
    for (const char* id : {"", "a b", "-a", "a/b", "a\xff", "=1+1"}) {
        CHECK_THROWS_AS(checked_user_id(id), BadInput);
    }
    CHECK_THROWS_AS(checked_user_id(std::string(65, 'a')), BadInput);
    CHECK_THROWS_AS(checked_person({"anna", "two\nlines"}), BadInput);
    CHECK(checked_person({"anna", " %s%n $(id) "}).name == "%s%n $(id)");
}

TEST_CASE_FIXTURE(Practice, "an id is given out once, also after removal") {
    add();
    CHECK_THROWS_AS(add("Anna"), BadInput);
    admin().remove("anna");
    CHECK_THROWS_AS(add(), BadInput);
    CHECK_THROWS_AS(admin().enable("anna"), BadInput);
    CHECK(admin().id_conflict("anna").has_value());
    CHECK(admin().list().empty());
    CHECK(account().person.name.empty());
}

TEST_CASE_FIXTURE(Practice, "a list of people is invited whole or not at all") {
    add();
    CHECK_THROWS_AS(admin().invite({{"beat", "Beat"}, {"anna", "Anna"}}), BadInput);
    CHECK_THROWS_AS(admin().invite({{"beat", "Beat"}, {"Beat", "Beat"}}, Directory::Run::dry), BadInput);
    CHECK(admin().invite({{"beat", "Beat"}}, Directory::Run::dry).at(0).code.empty());
    CHECK(admin().list().size() == 1);
}

TEST_CASE_FIXTURE(Practice, "an invitation is stored hashed, and spent only on completion") {
    const Invitation invitation = std::move(admin().invite({{"anna", "Anna"}}).at(0));
    CHECK(invitation.code.size() == 14);
    CHECK_FALSE(contains(everything_stored(), invitation.code.view()));
    rules.two_factor_required = true;
    Terminal here = terminal();
    Terminal there = terminal("room");
    const std::string before = format_document(account());
    for (Terminal* at : {&there, &here}) {
        expect<NeedNewPassword>(at->gate.invitation(invitation.code));
        CHECK(reason(at->gate.new_password(Secret("password1"))) == Reason::password_common);
        scan(*at, at->gate.new_password(Secret(right_password)));
    }
    CHECK(format_document(account()) == before);
    expect<Grant>(here.gate.confirm_backup_codes());
    CHECK(reason(there.gate.confirm_backup_codes()) == Reason::account_changed);
    CHECK(reason(there.gate.invitation(invitation.code)) == Reason::wrong_invitation);
    sign_in(there);
}

TEST_CASE_FIXTURE(Practice, "an invitation ends after seven days, a reissue or disabling") {
    const Invitation invitation = std::move(admin().invite({{"anna", "Anna"}}).at(0));
    Terminal here = terminal();
    advance(24h * 7 - 1s);
    expect<NeedNewPassword>(here.gate.invitation(invitation.code));
    SUBCASE("expiry") {
        advance(1s);
    }
    SUBCASE("reissue") {
        admin().reinvite("anna");
    }
    SUBCASE("disabling") {
        admin().disable("anna");
        admin().enable("anna");
    }
    CHECK(reason(here.gate.new_password(Secret(right_password))) == Reason::account_changed);
    CHECK(reason(here.gate.invitation(invitation.code)) == Reason::wrong_invitation);
}

TEST_CASE_FIXTURE(Practice, "guesses at invitations are limited per terminal") {
    const Invitation invitation = std::move(admin().invite({{"anna", "Anna"}}).at(0));
    Terminal here = terminal();
    for (int attempt = 0; attempt < 5; ++attempt) {
        CHECK(reason(here.gate.invitation(Secret("0000-0000-0000"))) == Reason::wrong_invitation);
    }
    CHECK(reason(here.gate.invitation(invitation.code)) == Reason::limited);

    std::string sloppy(invitation.code.view());
    for (char& character : sloppy) {
        character = character == '0'   ? 'o'
                    : character == '1' ? 'l'
                                       : static_cast<char>(std::tolower(character));
    }
    Terminal there = terminal("room");
    expect<NeedNewPassword>(there.gate.invitation(Secret(sloppy)));
    CHECK(is<Grant>(there.gate.new_password(Secret(right_password))));
    CHECK_THROWS_AS(admin().reinvite("anna"), BadInput);
}

TEST_CASE_FIXTURE(Practice, "a reset needs a witness and a reason, and clears password and 2FA") {
    add_enrolled();
    CHECK_THROWS_AS(admin().reset("anna", " ", "lost phone"), BadInput);
    CHECK_THROWS_AS(admin().reset("anna", "reception", ""), BadInput);
    CHECK(admin().reset("anna", "reception", "lost phone").expires == now + 24h);
    CHECK(admin().reinvite("anna").expires == now + 24h);
    CHECK(audited("verified by reception; reason: lost phone") == 1);
    CHECK(reason(terminal().password()) == Reason::wrong_password);
    CHECK_FALSE(admin().show("anna").totp_active);
}

TEST_CASE_FIXTURE(Practice, "who had 2FA enrolls again, despite a second reset and a terminal without 2FA") {
    add_enrolled();
    admin().reset("anna", "reception", "lost phone");
    rules.two_factor_enabled = false;
    Terminal lax = terminal("lax");
    expect<NeedNewPassword>(lax.gate.invitation(admin().reset("anna", "reception", "again").code));
    CHECK(contains(claims(expect<Grant>(lax.gate.new_password(Secret(other_password)))), "skipped"));
    rules.two_factor_enabled = true;
    Terminal here = terminal();
    CHECK(is<Grant>(enroll(here, here.password(other_password))));
}

}  // namespace aza::test::rules
