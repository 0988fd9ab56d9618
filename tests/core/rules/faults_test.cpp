// Stores that fail, terminals that race, and records that were meddled with.
#include <atomic>
#include <latch>
#include <thread>

#include "tests/core/rules/legacy_profile.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

namespace {

using Move = std::function<void(Practice&, Terminal&)>;

/// Fails each write of `act` in turn, and then loses each commit's answer, each time in a new practice.
void fail_in_turn(const Move& prepare, const Move& act, const Move& verify) {
    for (int Steering::*countdown : {&Steering::fail_write_in, &Steering::lose_answer_in}) {
        for (int position = 1;; ++position) {
            CAPTURE(position);
            Practice practice;
            Terminal here = practice.terminal();
            prepare(practice, here);
            const bool had_session = here.standing() != Standing::Session::none;
            practice.*countdown = position;
            const auto fault = fault_of([&] { act(practice, here); });
            if (std::exchange(practice.*countdown, 0) != 0) {
                CHECK(position > 1);
                break;
            }
            CHECK(fault.has_value());
            CHECK((here.standing() != Standing::Session::none) == had_session);
            verify(practice, here);
            CHECK_FALSE(practice.audit().empty());
        }
    }
}

void spend_first_backup_code(Practice& practice, Terminal& here) {
    expect<Grant>(here.sign_in(practice.phone.backup_codes[0]));
}

void first_backup_code_passes_once(Practice& practice, Terminal& here) {
    here.sign_in(practice.phone.backup_codes[0]);
    CHECK(reason(here.sign_in(practice.phone.backup_codes[0])) == Reason::wrong_code);
    CHECK(practice.audited("password+backup_code granted") == 1);
    practice.sign_in(here);
}

/// Each code is tried at its own terminal, all at the same moment. Returns the number of grants.
int race(Practice& practice, const std::vector<std::string>& codes) {
    std::vector<Steering> steering(codes.size(), Steering{.now = practice.now});
    std::vector<std::unique_ptr<Terminal>> terminals;
    for (std::size_t index = 0; index < codes.size(); ++index) {
        terminals.push_back(
            std::make_unique<Terminal>(practice.open("room " + std::to_string(index), steering[index]),
                                       practice.rules, practice.clock()));
        expect<NeedCode>(terminals.back()->password());
    }
    std::atomic<int> grants = 0;
    std::latch start(std::ssize(codes));
    std::vector<std::jthread> threads;
    for (std::size_t index = 0; index < codes.size(); ++index) {
        threads.emplace_back([&, index] {
            start.arrive_and_wait();
            grants += is<Grant>(terminals[index]->code(codes[index])) ? 1 : 0;
        });
    }
    threads.clear();
    return grants;
}

}  // namespace

TEST_CASE("a failed write during enrollment leaves the old state or the new") {
    fail_in_turn(
        [](Practice& practice, Terminal& here) {
            practice.add();
            expect<Grant>(here.password());
        },
        [](Practice& practice, Terminal& here) {
            expect<Changed>(practice.enroll(here, here.begin(Change::enable_2fa)));
        },
        [](Practice& practice, Terminal& here) {
            if (practice.admin().show("anna").totp_active) {
                CHECK(reason(here.sign_in(practice.phone.code(practice.now))) == Reason::code_already_used);
                first_backup_code_passes_once(practice, here);
            } else {
                CHECK(is<Grant>(here.password()));
            }
        });
}

TEST_CASE("a failed write during a password change leaves one password, and 2FA") {
    fail_in_turn(
        [](Practice& practice, Terminal& here) {
            practice.add_enrolled();
            practice.sign_in(here);
        },
        [](Practice& practice, Terminal& here) {
            practice.authorize(here, Change::password);
            expect<Changed>(here.gate.new_password(Secret(other_password)));
        },
        [](Practice& practice, Terminal& here) {
            const bool changed = practice.audited("password_change password+totp done") == 1;
            CHECK(reason(here.password(changed ? right_password : other_password)) == Reason::wrong_password);
            CHECK(is<Grant>(here.sign_in(practice.next_code(), changed ? other_password : right_password)));
        });
}

TEST_CASE("a failed write while a backup code is used never grants") {
    fail_in_turn([](Practice& practice, Terminal&) { practice.add_enrolled(); }, spend_first_backup_code,
                 first_backup_code_passes_once);
}

TEST_CASE("a failed write during the legacy upgrade leaves an account that opens") {
    fail_in_turn([](Practice& practice, Terminal&) { import_anna(practice, Plaintext::raw, XorKey::digest); },
                 spend_first_backup_code, first_backup_code_passes_once);
}

TEST_CASE_FIXTURE(Practice, "a fault leaves the step as it was") {
    add();
    rules.two_factor_required = true;
    Terminal here = terminal();
    scan(here, here.password());
    fail_commit_in = 1;
    CHECK(fault_of([&] { here.gate.confirm_backup_codes(); }) == Fault::Kind::storage);
    expect<Grant>(here.gate.confirm_backup_codes());
    spend_first_backup_code(*this, here);
}

TEST_CASE_FIXTURE(Practice, "an attempt is charged before it is checked") {
    add_with_pin();
    Terminal here = terminal();
    const auto cut_short = [&](const std::function<void()>& attempt) {
        fail_commit_in = 2;
        CHECK(fault_of(attempt) == Fault::Kind::storage);
    };
    expect<NeedCode>(here.password());
    cut_short([&] { here.gate.code(next_code()); });
    cut_short([&] { here.password(); });
    cut_short([&] { here.pin(); });
    CHECK(account().code_attempts.times.size() == 1);
    CHECK(account().password_attempts[first_terminal].times.size() == 1);
    CHECK(account().quick_return.wrong_in_a_row == 1);
}

TEST_CASE_FIXTURE(Practice, "of terminals racing with one code exactly one passes") {
    add_enrolled();
    CHECK(race(*this, std::vector(4, std::string(next_code().view()))) == 1);
    advance(300s);
    CHECK(race(*this, std::vector(4, phone.backup_codes[0])) == 1);
}

TEST_CASE_FIXTURE(Practice, "different backup codes raced are all spent") {
    add_enrolled();
    const std::vector<std::string> codes(phone.backup_codes.begin(), phone.backup_codes.begin() + 4);
    CHECK(race(*this, codes) == 4);
    CHECK(race(*this, codes) == 0);
    CHECK(admin().show("anna").backup_codes_left == 4);
}

TEST_CASE_FIXTURE(Practice, "removing side records lifts no limit and frees no code") {
    add_enrolled();
    Terminal here = terminal();
    sign_in(here);
    run_sql("DELETE FROM records WHERE kind NOT IN ('site', 'account', 'name')");
    for (int attempt = 0; attempt < 5; ++attempt) {
        CHECK(reason(here.sign_in(phone.code(now))) == Reason::code_already_used);
    }
    run_sql("DELETE FROM records WHERE kind NOT IN ('site', 'account', 'name')");
    CHECK(reason(here.sign_in(next_code())) == Reason::limited);
}

TEST_CASE_FIXTURE(Practice, "an account edited in the database is a fault") {
    add_enrolled();
    site().write([](Ledger& ledger) {
        Record record = ledger.transaction().get("account", "anna").value();
        Account edited = parse_account(record.body);
        edited.totp_active = false;
        record.body = format_document(edited);
        ledger.transaction().put(record);
    });
    CHECK(fault_of([&] { terminal().password(); }) == Fault::Kind::damaged_record);
}

TEST_CASE_FIXTURE(Practice, "a document of a newer version is refused untouched") {
    add();
    const std::string newer = R"({"version":99})";
    site().write([&](Ledger& ledger) { ledger.put("account", "anna", newer); });
    CHECK(fault_of([&] { terminal().password(); }) == Fault::Kind::newer_store);
    CHECK(site().read([](Ledger& ledger) { return ledger.get("account", "anna"); }) == newer);
    for (const char* text : {"", "[]", "{}", R"({"version":1})", R"({"version":"1"})"}) {
        CHECK(fault_of([&] { parse_account(text); }) == Fault::Kind::damaged_record);
    }
}

}  // namespace aza::test::rules
