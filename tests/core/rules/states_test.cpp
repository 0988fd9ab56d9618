// Every call of the gate in every state where it does not belong.
#include <set>

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

namespace {

/// The calls that need a step or a session. Each is given the best argument that a caller could have.
std::map<std::string, std::function<Reply()>> dependent_calls(Practice& practice, Terminal& here) {
    return {{"code", [&] { return here.code(practice.phone.backup_codes.back()); }},
            {"confirm_backup_codes", [&] { return here.gate.confirm_backup_codes(); }},
            {"new_password", [&] { return here.gate.new_password(Secret(other_password)); }},
            {"new_pin", [&] { return here.gate.new_pin(Secret(right_pin)); }},
            {"link_badge", [&] { return here.gate.link_badge(Secret(badge_id)); }},
            {"begin_change", [&] { return here.begin(Change::password); }},
            {"edit_profile",
             [&] {
                 return here.gate.edit_profile({"anna", "Other"});
             }},
            {"unlock", [&] { return here.unlock(); }}};
}

void check_only(Practice& practice, Terminal& here, const std::string& state,
                const std::set<std::string>& belonging) {
    for (const auto& call : dependent_calls(practice, here)) {
        if (!belonging.contains(call.first)) {
            INFO(call.first, " in the state: ", state);
            practice.transactions = 0;
            CHECK(reason(call.second()) == Reason::not_allowed);
            CHECK(practice.transactions == 0);
        }
    }
}

}  // namespace

TEST_CASE_FIXTURE(Practice,
                  "calls that do not belong to a step of signing in are refused, and leave it alone") {
    add_enrolled();
    Terminal here = terminal();
    check_only(*this, here, "idle", {});
    here.password(wrong_password);
    check_only(*this, here, "after a wrong password", {});
    here.sign_in(wrong_code);
    check_only(*this, here, "code", {"code"});
    here.gate.cancel();
    check_only(*this, here, "cancelled", {});

    expect<NeedNewPassword>(here.gate.invitation(admin().reset("anna", "reception", "test").code));
    check_only(*this, here, "first password", {"new_password"});
    phone.secret = expect<NeedEnrollment>(here.gate.new_password(Secret(right_password))).secret.view();
    check_only(*this, here, "enrollment", {"code"});
    expect<ShowBackupCodes>(here.gate.code(next_code()));
    check_only(*this, here, "backup codes", {"confirm_backup_codes"});
    expect<Grant>(here.gate.confirm_backup_codes());

    here.lock();
    check_only(*this, here, "locked", {"unlock"});
    expect<NeedCode>(here.password());
    check_only(*this, here, "code on the locked screen", {"unlock", "code"});
    here.leave();
    check_only(*this, here, "signed out", {});
}

TEST_CASE_FIXTURE(Practice,
                  "calls that do not belong to a step in the profile are refused, and leave it alone") {
    add_enrolled();
    Terminal here = terminal();
    sign_in(here);
    const auto check = [&](const std::string& state, const std::string& answer) {
        check_only(*this, here, state, {"begin_change", "edit_profile", answer});
    };
    check("signed in", "");
    const std::map<Change, std::string> answers{{Change::password, "new_password"},
                                                {Change::new_phone, "code"},
                                                {Change::new_backup_codes, "confirm_backup_codes"},
                                                {Change::pin, "new_pin"},
                                                {Change::badge, "link_badge"}};
    for (const auto& answer : answers) {
        expect<NeedCode>(here.begin(answer.first));
        check("code before " + answer.second, "code");
        CHECK_FALSE(is<Denial>(here.gate.code(next_code())));
        check("awaiting " + answer.second, answer.second);
        here.lock();
        expect<Grant>(here.unlock());
        check("locked in mid-step", "");
    }
}

}  // namespace aza::test::rules
