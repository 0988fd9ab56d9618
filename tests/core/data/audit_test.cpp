#include "core/audit/note.hpp"
#include "core/audit/verify.hpp"
#include "core/base/files.hpp"
#include "tests/core/data/helpers.hpp"

namespace aza::test {
namespace {

using Flaw = AuditVerdict::Flaw;

void append_entries(Site& site, int count, const std::string& detail = "early") {
    for (int index = 0; index < count; ++index) {
        put_sample(site, "anna", detail);
    }
}

bool finds_flaw(Site& site, Flaw flaw, std::int64_t sequence) {
    const AuditVerdict verdict = verify_audit(site);
    return verdict.flaw == flaw && verdict.sequence == sequence;
}

}  // namespace

TEST_CASE("audit: an edit of any column is named") {
    TestSite practice;
    append_entries(practice.site(), 9);
    CHECK(verify_audit(practice.site()).sound_entries == 9);
    int sequence = 9;
    for (const std::string edit :
         {"time = 1", "terminal = 'x'", "account = 'x'", "action = 'x'", "method = 'x'", "outcome = 'x'",
          "detail = ''", "mac = 'x'", "action = '', method = 'edit'"}) {
        CAPTURE(edit);
        practice.run_sql("UPDATE audit SET " + edit + " WHERE sequence = " + std::to_string(sequence));
        CHECK(finds_flaw(practice.site(), Flaw::edited, sequence--));
    }
}

TEST_CASE("audit: removing, reordering and cutting are named") {
    struct Case {
        const char* sql;
        Flaw flaw;
        std::int64_t sequence;
    };
    for (const Case& each : std::initializer_list<Case>{
             {"DELETE FROM audit WHERE sequence = 1", Flaw::removed, 1},
             {"DELETE FROM audit WHERE sequence IN (3, 4)", Flaw::removed, 3},
             {"DELETE FROM audit WHERE sequence = 4; UPDATE audit SET sequence = 4 WHERE sequence = 5",
              Flaw::edited, 4},
             {"UPDATE audit SET sequence = sequence + 10 WHERE sequence IN (2, 4);"
              "UPDATE audit SET sequence = 16 - sequence WHERE sequence > 10",
              Flaw::reordered, 2},
             {"DELETE FROM audit WHERE sequence > 3", Flaw::cut_off, 4},
             {"DELETE FROM audit", Flaw::cut_off, 1},
         }) {
        CAPTURE(std::string(each.sql));
        TestSite practice;
        append_entries(practice.site(), 5);
        practice.run_sql(each.sql);
        CHECK(finds_flaw(practice.site(), each.flaw, each.sequence));
    }
}

TEST_CASE("audit: later entries do not hide a cut end") {
    TestSite practice;
    append_entries(practice.site(), 5);
    practice.run_sql("DELETE FROM audit WHERE sequence > 3");
    SUBCASE("from this terminal") {}
    SUBCASE("from another terminal first") {
        Site room = practice.open("room");
        append_entries(room, 4, "late");
    }
    append_entries(practice.restart(), 6, "late");
    CHECK(finds_flaw(practice.site(), Flaw::cut_off, 5));
    CHECK(read_audit_note(practice.data_folder()).size() == 2);
}

TEST_CASE("audit: a failed or unanswered commit raises no alarm") {
    TestSite practice;
    append_entries(practice.site(), 1);
    practice.fail_commit_in = 1;
    CHECK_THROWS_AS(append_entries(practice.site(), 1), Fault);
    practice.lose_answer_in = 1;
    CHECK_THROWS_AS(append_entries(practice.site(), 1), Fault);
    CHECK(finds_flaw(practice.site(), Flaw::none, 0));
    CHECK(verify_audit(practice.site()).sound_entries == 2);
}

TEST_CASE("audit: a note that cannot be kept undoes no commit, and is reported") {
    TestSite practice;
    SUBCASE("a folder in its place") {
        std::filesystem::create_directory(audit_note_file(practice.data_folder()));
    }
    SUBCASE("damaged") {
        write_file(audit_note_file(practice.data_folder()), "nonsense");
    }
    put_sample(practice.site(), "anna", "stored");
    CHECK(get_sample(practice.site(), "anna") == "stored");
    CHECK(thrown_fault([&] { verify_audit(practice.site()); }) == Fault::Kind::storage);
}

TEST_CASE("audit: a slow process does not move the note back") {
    TestSite practice;
    std::optional<AuditNoteUpdate> slow;
    const AuditEntry first = practice.site().write([&](Ledger& ledger) {
        slow.emplace(practice.data_folder(), ledger.transaction());
        ledger.audit({"anna", "edit"});
        return *ledger.last_appended();
    });
    append_entries(practice.site(), 2);
    slow->advance_to(first);
    const auto marks = read_audit_note(practice.data_folder());
    REQUIRE(marks.size() == 1);
    CHECK(marks.front().sequence == 3);
}

}  // namespace aza::test
