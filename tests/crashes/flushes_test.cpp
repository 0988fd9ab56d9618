// Counts what the real stores flush, where the core's tests count what the gate asks for.
#include "tests/core/rules/practice.hpp"
#include "tests/crashes/mishap.hpp"

namespace aza::test::rules {
namespace {

/// The calls of fsync and fdatasync in a process that opens the store, signs in and closes it.
int flushes_on_sqlite(Practice& practice, int sign_ins) {
    practice.close();
    const Ending ending = run_in_child(
        {},
        [&] {
            Terminal here = practice.terminal();
            for (int count = 0; count < sign_ins; ++count) {
                practice.sign_in(here);
            }
        },
        [] {});
    REQUIRE(ending.kind == Ending::Kind::finished);
    practice.advance(1h);
    return ending.flushes;
}

/// The server's own view: a trigger notes each writing transaction, and whether it waits for the flush.
void expect_two_flushes_on_postgres(Practice& practice) {
    Terminal here = practice.terminal();
    here.gate.watch();
    practice.run_sql(
        "CREATE TABLE commits (id xid8 PRIMARY KEY, waits bool);"
        "CREATE FUNCTION note_commit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
        "  INSERT INTO commits VALUES (pg_current_xact_id(), current_setting('synchronous_commit') <> 'off')"
        "  ON CONFLICT DO NOTHING; RETURN NULL; END $$;"
        "CREATE CONSTRAINT TRIGGER noted AFTER INSERT OR UPDATE ON records INITIALLY DEFERRED"
        "  FOR EACH ROW EXECUTE FUNCTION note_commit()");
    practice.sign_in(here);
    CHECK_NOTHROW(practice.run_sql(
        "DO $$ DECLARE seen bool[] := (SELECT array_agg(waits ORDER BY id) FROM commits); BEGIN"
        "  ASSERT seen = '{f,t,f,t}', seen::text; END $$"));
}

}  // namespace

TEST_CASE_FIXTURE(Practice, "a sign-in with two factors makes the store flush twice") {
    add_enrolled();
    if (on_postgres()) {
        expect_two_flushes_on_postgres(*this);
    } else {
        const int with_one = flushes_on_sqlite(*this, 1);
        CHECK(flushes_on_sqlite(*this, 2) - with_one == 2);
    }
}

}  // namespace aza::test::rules
