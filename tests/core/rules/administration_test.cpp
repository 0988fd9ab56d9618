#include "core/admin/administration.hpp"

#include <thread>

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

using Cause = Refusal::Cause;

template <class Call>
std::optional<Cause> refusal_of(Call call) {
    try {
        call();
    } catch (const Refusal& refusal) {
        return refusal.cause();
    }
    return std::nullopt;
}

/// Anna is an administrator with phone, PIN and badge. Beat has a password.
struct Office : Practice {
    Office() {
        add_with_pin();
        admin().set_role("anna", Role::admin);
        admin().add({"beat", "Beat Müller"}, Secret(right_password));
    }

    Administration& open_at(Terminal& here) {
        sign_in(here);
        expect<Changed>(authorize(here, Change::administration));
        return here.gate.administration();
    }
    /// Makes Beat an administrator, and opens administration for him.
    Administration& open_for_beat(Terminal& here) {
        admin().set_role("beat", Role::admin);
        expect<Grant>(here.password(right_password, "beat"));
        Phone annas = phone;
        expect<Changed>(enroll(here, here.begin(Change::enable_2fa)));
        expect<NeedCode>(here.begin(Change::administration));
        expect<Changed>(here.code(phone.backup_codes[0]));
        phone = std::move(annas);
        return here.gate.administration();
    }
    Administration tool() { return {site(), rules}; }

    void check_closed(Terminal& here) {
        Administration& window = here.gate.administration();
        const std::vector<std::function<void()>> calls{[&] { window.search("", 0, 10); },
                                                       [&] { window.list(); },
                                                       [&] { window.show("beat"); },
                                                       [&] { window.id_conflict("beat"); },
                                                       [&] {
                                                           window.invite({{"carla", "Carla"}});
                                                       },
                                                       [&] { window.reinvite("beat"); },
                                                       [&] { window.edit("beat", {.name = "X"}); },
                                                       [&] { window.set_role("beat", Role::admin); },
                                                       [&] { window.disable("beat"); },
                                                       [&] { window.enable("beat"); },
                                                       [&] { window.unlock("beat"); },
                                                       [&] { window.remove("beat"); },
                                                       [&] { window.reset("beat", IdentityCheck::photo_id); },
                                                       [&] { window.sign_ins(); },
                                                       [&] { window.sign_out("anna"); },
                                                       [&] { window.audit_page({}); },
                                                       [&] { window.verify_audit(); },
                                                       [&] { window.attention(); }};
        const int before = writes;
        for (const auto& call : calls) {
            CHECK(refusal_of(call) == Cause::closed);
        }
        CHECK(writes == before);
        CHECK_FALSE(here.gate.watch().administration);
    }
};

std::string found_ids(Administration& tool, std::string_view text, std::size_t offset = 0) {
    std::string ids;
    for (const AccountSummary& account : tool.search(text, offset, 3).people) {
        ids += account.person.id + " ";
    }
    return ids;
}

}  // namespace

TEST_CASE_FIXTURE(Office, "administration: it stays closed without both factors given afresh") {
    SUBCASE("nobody, a PIN, a full sign-in, the password alone and a wrong code") {
        Terminal here = terminal();
        check_closed(here);
        expect<Grant>(here.pin());
        check_closed(here);
        sign_in(here);
        check_closed(here);
        expect<NeedCode>(here.begin(Change::administration));
        check_closed(here);
        CHECK(reason(here.gate.code(phone.code(now))) == Reason::code_already_used);
        CHECK(reason(here.code(wrong_code)) == Reason::wrong_code);
        check_closed(here);
    }
    SUBCASE("a backup code that has just signed in") {
        Terminal here = terminal();
        expect<Grant>(here.sign_in(phone.backup_codes[0]));
        expect<NeedCode>(here.begin(Change::administration));
        check_closed(here);
    }
    SUBCASE("staff, and a role that goes between password and code") {
        Terminal here = terminal();
        sign_in(here);
        expect<NeedCode>(here.begin(Change::administration));
        admin().set_role("anna", Role::staff);
        CHECK(reason(here.gate.code(next_code())) == Reason::account_changed);
        CHECK(reason(here.begin(Change::administration)) == Reason::not_allowed);
        check_closed(here);
    }
    SUBCASE("an administrator without a second factor") {
        admin().set_role("beat", Role::admin);
        Terminal here = terminal();
        expect<Grant>(here.password(right_password, "beat"));
        CHECK(reason(here.begin(Change::administration)) == Reason::not_allowed);
        check_closed(here);
    }
    SUBCASE("a terminal that asks for no codes") {
        rules.two_factor_enabled = false;
        Terminal here = terminal();
        expect<Grant>(here.password());
        CHECK(reason(here.begin(Change::administration)) == Reason::not_allowed);
        check_closed(here);
    }
}

TEST_CASE_FIXTURE(Office, "administration: it closes in mid-screen") {
    rules.open_sessions = 2;
    Terminal here = terminal();
    Administration& window = open_at(here);
    CHECK(here.gate.watch().administration);
    CHECK(window.search("", 0, 10).total == 2);

    SUBCASE("on request") {
        here.gate.close_administration();
    }
    SUBCASE("at a lock, also once unlocked") {
        here.lock();
        expect<Grant>(here.unlock());
    }
    SUBCASE("at a sign-out") {
        here.leave();
    }
    SUBCASE("when a colleague comes in") {
        expect<Grant>(here.password(right_password, "beat"));
    }
    SUBCASE("when idle, however often it is watched") {
        advance(4min);
        CHECK(here.gate.watch().administration);
        advance(1min);
    }
    SUBCASE("after an hour of use") {
        for (int turn = 0; turn < 14; ++turn) {
            advance(4min);
            window.sign_ins();
        }
        advance(4min);
    }
    SUBCASE("when demoted") {
        admin().set_role("anna", Role::staff);
    }
    SUBCASE("when disabled") {
        admin().disable("anna");
        admin().enable("anna");
    }
    SUBCASE("when reset") {
        admin().reset("anna", "Dr. Muster", "phone lost");
    }
    SUBCASE("when signed out from elsewhere") {
        tool().sign_out("anna");
    }
    SUBCASE("when its owner comes in elsewhere") {
        expect<Grant>(terminal("lab").pin());
    }
    check_closed(here);
}

TEST_CASE_FIXTURE(Office, "administration: the first account has the role") {
    Practice fresh;
    Terminal here = fresh.terminal();
    CHECK(
        expect<Grant>(here.gate.first_account({"zoe", "Zoë"}, Secret(right_password))).terms().profile.role ==
        Role::admin);
    CHECK(admin().show("beat").role == Role::staff);
}

TEST_CASE_FIXTURE(Office,
                  "administration: a reset names the administrator and the check, and is never one's own") {
    Terminal here = terminal();
    Administration& window = open_at(here);
    CHECK(refusal_of([&] { window.reset(" ANNA", IdentityCheck::photo_id); }) == Cause::own_account);
    CHECK(refusal_of([&] { window.reset("anna", "me", "why not"); }) == Cause::own_account);
    const Invitation invitation = window.reset("beat", IdentityCheck::photo_id, "forgot; again");
    const AuditLine line = window.audit_page({.account = "beat"}).lines.at(0);
    CHECK(line.entry.event.detail == "by anna; photo_id; forgot; again");
    CHECK(line.account_name + "|" + line.actor + "|" + line.actor_name + "|" + line.detail ==
          "Beat Müller|anna|Anna Beispiel|photo_id; forgot; again");
    Terminal lab = terminal("lab");
    expect<NeedNewPassword>(lab.gate.invitation(invitation.code));
    expect<Grant>(lab.gate.new_password(Secret(other_password)));
    CHECK(window.verify_audit().flaw == AuditVerdict::Flaw::none);
}

TEST_CASE_FIXTURE(Office, "administration: bad input is refused with its field") {
    Terminal here = terminal();
    Administration& window = open_at(here);
    CHECK(refusal_of([&] { window.invite({{"Beat", "B"}}); }) == Cause::id_taken);
    CHECK(refusal_of([&] { window.invite({{"a b", "B"}}); }) == Cause::invalid_id);
    CHECK(refusal_of([&] { window.edit("beat", {.name = " "}); }) == Cause::invalid_name);
    CHECK(refusal_of([&] { window.edit("nobody", {.name = "N"}); }) == Cause::unknown_user);
    CHECK(refusal_of([&] { window.edit("beat", {.groups = std::vector<std::string>{"a,b"}}); }) ==
          Cause::invalid_groups);
    CHECK(refusal_of([&] { window.reinvite("beat"); }) == Cause::has_password);
    for (const char* email :
         {"beat", "@example.org", "beat@", "a@b@c", "a b@example.org", "<a@example.org>"}) {
        CHECK(refusal_of([&] { window.edit("beat", {.email = email}); }) == Cause::invalid_email);
    }
    CHECK(window.show("beat").person == Person{"beat", "Beat Müller"});
}

TEST_CASE_FIXTURE(Office, "administration: the window keeps one usable administrator") {
    Terminal here = terminal();
    Administration& window = open_at(here);
    // He has the role, but no second factor.
    window.set_role("beat", Role::admin);
    CHECK(refusal_of([&] { window.set_role("anna", Role::staff); }) == Cause::last_administrator);
    CHECK(refusal_of([&] { window.disable("anna"); }) == Cause::last_administrator);
    CHECK(refusal_of([&] { window.remove("anna"); }) == Cause::last_administrator);
    CHECK(window.attention().usable_administrators == 1);
}

TEST_CASE_FIXTURE(Office, "administration: of two administrators who race, one remains") {
    bool each_other = false;
    SUBCASE("both step down") {}
    SUBCASE("each demotes the other") {
        each_other = true;
    }
    Terminal here = terminal();
    Administration& annas = open_at(here);
    Steering own{now};
    Terminal lab(open("lab", own), rules, clock());
    Administration& beats = open_for_beat(lab);

    std::optional<Cause> his;
    std::thread other(
        [&] { his = refusal_of([&] { beats.set_role(each_other ? "anna" : "beat", Role::staff); }); });
    const auto hers = refusal_of([&] { annas.set_role(each_other ? "beat" : "anna", Role::staff); });
    other.join();
    CHECK(hers.has_value() != his.has_value());
    CHECK((hers ? hers : his) == (each_other ? Cause::closed : Cause::last_administrator));
    CHECK(tool().attention().usable_administrators == 1);
}

TEST_CASE_FIXTURE(Office,
                  "administration: the search ignores case and accents, pages, and sees changes elsewhere") {
    admin().invite(
        {{"zs", "Zoë Šimić", "", "", "zoe@example.org"}, {"ag", "Ägidius Strauß"}, {"so", "Søren Đurić"}});
    Administration mine = tool();
    CHECK(found_ids(mine, "") == "ag anna beat ");
    CHECK(found_ids(mine, "", 3) == "so zs ");
    CHECK(found_ids(mine, "", SIZE_MAX).empty());
    CHECK(found_ids(mine, " SIMIC  zoe") == "zs ");
    CHECK(found_ids(mine, "strauss") == "ag ");
    CHECK(found_ids(mine, "soren duric") == "so ");
    CHECK(found_ids(mine, "MÜLL") == "beat ");
    CHECK(found_ids(mine, "@example") == "zs ");
    CHECK(found_ids(mine, "\xff").empty());

    admin().edit("beat", {.email = "beat@example.org"});
    CHECK(found_ids(mine, "@example") == "beat zs ");
    admin().remove("zs");
    CHECK(found_ids(mine, "@example") == "beat ");
    Terminal here = terminal();
    sign_in(here);
    expect<Changed>(here.gate.edit_profile({"anna", "Anna Neu"}));
    CHECK(mine.search("neu", 0, 1).people.at(0).last_sign_in == now);

    run_sql("UPDATE records SET mac = '' WHERE kind = 'account' AND key = 'ag'");
    CHECK(tool().search("", 0, 10).total == 3);
    CHECK(mine.attention().damaged_accounts == 1);
}

TEST_CASE_FIXTURE(Office, "administration: a terminal obeys a sign-out, and says why") {
    rules.lock_other_terminals = false;
    Terminal lab = terminal("lab");
    Terminal room = terminal("room");
    const std::string ticket = expect<Grant>(lab.password(right_password, "beat")).terms().session_id;
    expect<Grant>(room.password(right_password, "beat"));
    room.lock();
    const auto beats = [&] {
        std::string text;
        for (const SignInSummary& each : tool().sign_ins()) {
            text += each.person.id != "beat" ? ""
                                             : each.terminal + (each.ending   ? " ending;"
                                                                : each.locked ? " locked;"
                                                                              : ";");
        }
        return text;
    };
    CHECK(beats() == "lab;room locked;");

    CHECK(tool().sign_out("beat", "lab").size() == 1);
    CHECK(beats() == "lab ending;room locked;");
    CHECK_FALSE(
        site().read([&](Ledger& ledger) { return records::sign_in_of_ticket(ledger, "lab", ticket); }));
    CHECK(lab.standing() == Standing::Session::signed_out);
    CHECK(lab.standing() == Standing::Session::none);
    CHECK(room.standing() == Standing::Session::valid);

    CHECK(tool().sign_out("beat").size() == 1);
    CHECK(reason(room.unlock()) == Reason::account_changed);
    CHECK(room.standing() == Standing::Session::signed_out);
    CHECK(beats().empty());
    CHECK(audited("beat sign_out session done administrator") == 2);
    CHECK_FALSE(expect<Grant>(lab.password(right_password, "beat")).terms().resumed);
    CHECK(lab.standing() == Standing::Session::valid);
}

TEST_CASE_FIXTURE(Office,
                  "administration: a sign-out at a terminal that is off gets one end, when it starts") {
    expect<Grant>(terminal("lab").password(right_password, "beat"));
    CHECK(tool().sign_out("beat").size() == 1);
    CHECK(tool().sign_out("beat").empty());
    const std::size_t listed = tool().sign_ins().size();
    advance(13h);
    CHECK(tool().sign_ins().size() == listed - 1);
    terminal("lab").standing();
    CHECK(audited("beat user_sign_out admin done at lab") == 1);
    CHECK(audited("beat sign_out") == 1);
}

TEST_CASE_FIXTURE(Office, "administration: a revoked sign-in is listed as ending, also once enabled again") {
    expect<Grant>(terminal("lab").password(right_password, "beat"));
    admin().disable("beat");
    admin().enable("beat");
    expect<Grant>(terminal("lab 2").password(right_password, "beat"));
    const std::vector<SignInSummary> listed = tool().sign_ins();
    CHECK(listed.at(0).ending);
    CHECK_FALSE(listed.at(1).ending);
}

TEST_CASE_FIXTURE(Office, "administration: the audit log comes in pages, by person or day") {
    advance(24h);
    const Time day = now;
    for (int turn = 0; turn < 7; ++turn) {
        admin().unlock("beat");
        admin().unlock("anna");
        advance(4h);
    }
    const auto sizes = [&](AuditQuery query) {
        std::string text;
        std::int64_t last = INT64_MAX;
        do {
            const AuditPage page = tool().audit_page(query);
            for (const AuditLine& line : page.lines) {
                CHECK(std::exchange(last, line.entry.sequence) > line.entry.sequence);
            }
            text += std::to_string(page.lines.size());
            query.before = page.older;
        } while (query.before);
        return text;
    };
    CHECK(sizes({.account = "beat", .count = 4}) == "44");
    CHECK(sizes({.since = day, .until = day + 24h, .count = 5}) == "552");
    CHECK(sizes({.account = "Beat", .since = day, .until = day + 24h, .count = 5}) == "51");
    CHECK(sizes({.account = "nobody"}) == "0");
}

TEST_CASE_FIXTURE(Office, "administration: what needs attention") {
    Terminal lab = terminal("lab");
    for (std::size_t index = 0; index < 6; ++index) {
        CHECK(tool().attention().low_on_backup_codes.count == 0);
        expect<Grant>(lab.sign_in(phone.backup_codes[index]));
    }
    for (int turn = 0; turn < 12; ++turn) {
        CHECK(tool().attention().bursts.size() == (turn < 10 ? 0 : 1));
        lab.password(wrong_password, turn % 2 == 0 ? "beat" : "stranger");
        advance(30s);
    }
    const Attention found = tool().attention();
    CHECK(found.without_second_factor.first == std::vector<Person>{{"beat", "Beat Müller"}});
    CHECK(found.low_on_backup_codes.first.at(0).id == "anna");
    CHECK(found.bursts.at(0).failures == 12);
    CHECK(found.bursts.at(0).accounts == std::vector<std::string>{"beat"});
    CHECK(found.backup_overdue);

    site().write([&](Ledger& ledger) { records::note_backup(ledger, now); });
    advance(7 * 24h);
    CHECK_FALSE(tool().attention().backup_overdue);
    CHECK(tool().attention().bursts.empty());
    advance(1s);
    CHECK(tool().attention().backup_overdue);
}

TEST_CASE_FIXTURE(Office, "profile: its own edit leaves e-mail address, groups and role as they are") {
    Terminal here = terminal();
    sign_in(here);
    admin().edit("anna", {.email = "anna@example.org", .groups = split_groups("lab; Ärzte,,lab")});
    expect<Changed>(here.gate.edit_profile({"beat", "Anna Neu", "", "", "boss@example.org", {"root"}}));
    const Profile profile = expect<Changed>(here.gate.edit_profile({"anna", "Anna Neu"})).profile;
    CHECK(profile.person == Person{"anna", "Anna Neu", "", "", "anna@example.org", {"lab", "Ärzte"}});
    CHECK(profile.role == Role::admin);
    CHECK(audited("anna user_edit admin done email, groups") == 1);
}

TEST_CASE_FIXTURE(Office, "profile: language, text size and theme follow the person") {
    const Preferences chosen{Language::it, true, Theme::dark};
    Terminal here = terminal();
    CHECK(reason(here.gate.save_preferences(chosen)) == Reason::not_allowed);
    CHECK(sign_in(here).terms().profile.preferences == Preferences{});
    expect<Changed>(here.gate.save_preferences(chosen));
    here.lock();
    CHECK(reason(here.gate.save_preferences({})) == Reason::not_allowed);
    CHECK(expect<Grant>(terminal("lab").pin()).terms().profile.preferences == chosen);
}

}  // namespace aza::test::rules
