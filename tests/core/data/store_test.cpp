#include <thread>
#include <vector>

#include "tests/core/data/helpers.hpp"

namespace aza::test {

TEST_CASE("store: records survive a restart, and are seen by other terminals") {
    TestSite practice;
    put_sample(practice.site(), "zoë'; --", "one");
    put_sample(practice.site(), "zoë'; --", "two");
    CHECK(get_sample(practice.restart(), "zoë'; --") == "two");
    Site room = practice.open("room");
    room.write([](Ledger& ledger) { ledger.erase("sample", "zoë'; --"); });
    CHECK(get_sample(practice.site(), "zoë'; --") == "absent");
}

TEST_CASE("store: a scan is in byte order, takes any bytes, and allows reads meanwhile") {
    TestSite practice;
    const std::vector<std::string> keys = {"", std::string("\0x", 2), "Z", "a", "\xff"};
    practice.site().write([&](Ledger& ledger) {
        for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
            ledger.put("sample", *key, *key);
        }
    });
    std::vector<std::string> seen;
    practice.site().read([&](Ledger& ledger) {
        ledger.scan("sample", [&](const std::string& key, const std::string& body) {
            CHECK(ledger.get("sample", key) == body);
            seen.push_back(key);
        });
    });
    CHECK(seen == keys);
}

TEST_CASE("store: a failure at any write leaves the old state") {
    TestSite practice;
    put_sample(practice.site(), "a", "old");
    for (int write = 1; write <= 3; ++write) {
        practice.fail_write_in = write;
        CHECK(thrown_fault([&] { put_sample(practice.site(), "a", "new"); }) == Fault::Kind::storage);
        CHECK(get_sample(practice.site(), "a") == "old");
    }
}

TEST_CASE("store: a reader keeps its snapshot, blocks no writer, and cannot write") {
    TestSite practice;
    Site room = practice.open("room");
    put_sample(room, "a", "old");
    practice.site().read([&](Ledger& ledger) {
        put_sample(room, "a", "new");
        CHECK(ledger.get("sample", "a") == "old");
    });
    CHECK(thrown_fault([&] { room.read([](Ledger& ledger) { ledger.put("sample", "a", "x"); }); }) ==
          Fault::Kind::storage);
    CHECK(get_sample(room, "a") == "new");
}

TEST_CASE("store: writers take turns") {
    TestSite practice;
    put_sample(practice.site(), "count", "0");
    std::vector<std::thread> threads;
    threads.reserve(6);
    for (int index = 0; index < 6; ++index) {
        threads.emplace_back([&] {
            Steering own;
            Site site = practice.open("room", own);
            for (int round = 0; round < 10; ++round) {
                site.write([](Ledger& ledger) {
                    ledger.put("sample", "count",
                               std::to_string(std::stoi(*ledger.get("sample", "count")) + 1));
                });
            }
        });
    }
    for (auto& thread : threads) {
        thread.join();
    }
    CHECK(get_sample(practice.site(), "count") == "60");
}

TEST_CASE("store: an older schema is migrated with its data, and a newer one is refused") {
    TestSite practice;
    const std::string set_version =
        practice.on_postgres() ? "UPDATE schema_version SET version = " : "PRAGMA user_version = ";
    put_sample(practice.site(), "a", "kept");
    practice.run_sql("DROP INDEX audit_by_account; DROP INDEX audit_by_time; " + set_version + "1");
    CHECK(get_sample(practice.restart(), "a") == "kept");
    CHECK_NOTHROW(practice.run_sql("DROP INDEX audit_by_account; DROP INDEX audit_by_time"));

    practice.run_sql(set_version + "99");
    CHECK(thrown_fault([&] { put_sample(practice.site(), "a", "x"); }) == Fault::Kind::newer_store);
    CHECK(thrown_fault([&] { get_sample(practice.restart(), "a"); }) == Fault::Kind::newer_store);
}

TEST_CASE("store: a record changed without the key is a fault") {
    TestSite practice;
    put_sample(practice.site(), "a", "old");
    practice.run_sql("UPDATE records SET body = 'new' WHERE kind = 'sample'");
    CHECK(thrown_fault([&] { get_sample(practice.site(), "a"); }) == Fault::Kind::damaged_record);
}

}  // namespace aza::test
