#include "core/backup/backup.hpp"

#include "core/audit/verify.hpp"
#include "tests/core/data/helpers.hpp"

namespace aza::test {
namespace {

constexpr std::string_view backup_passphrase = "a long passphrase";

std::string backup_bytes(Site& site) {
    std::string bytes;
    write_backup(site, [&](std::string_view part) { bytes += part; }, Secret(backup_passphrase),
                 ignore_progress, {1, 8});
    return bytes;
}

ByteSource source_of(const std::string& bytes) {
    return [&bytes](std::uint64_t offset, std::size_t size) {
        return bytes.substr(std::min(offset, bytes.size()), size);
    };
}

CheckedBackup checked_backup(const std::string& bytes) {
    return {source_of(bytes), std::ssize(bytes), "file", Secret(backup_passphrase)};
}

}  // namespace

TEST_CASE("backup: any changed byte and any cut is refused") {
    TestSite practice;
    const std::string bytes = backup_bytes(practice.site());
    CHECK(checked_backup(bytes).summary().records == 1);
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        std::string changed = bytes;
        changed[index] ^= 1;
        CHECK_THROWS_AS(checked_backup(changed), BadInput);
        CHECK_THROWS_AS(checked_backup(bytes.substr(0, index)), BadInput);
    }
}

TEST_CASE("backup: a stream needs its final chunk, whatever its length") {
    for (const std::size_t size : {0, 65535, 65536, 65537, 131072}) {
        std::string bytes;
        SealedWriter writer([&](std::string_view part) { bytes += part; }, Secret(backup_passphrase), {1, 8});
        writer.write(std::string(size, 'x'));
        const auto reads_whole = [&] {
            SealedReader reader(source_of(bytes), "file", Secret(backup_passphrase));
            return reader.read(size) == std::string(size, 'x') && reader.at_end();
        };
        CHECK_THROWS_AS(reads_whole(), BadInput);
        writer.finish();
        CHECK(reads_whole());
    }
}

TEST_CASE("backup: it is one snapshot, though a terminal writes meanwhile") {
    TestSite practice;
    Site room = practice.open("room");
    put_sample(room, "anna", "before");
    std::string bytes;
    write_backup(
        practice.site(), [&](std::string_view part) { bytes += part; }, Secret(backup_passphrase),
        [&](std::int64_t, std::int64_t) { put_sample(room, "anna", "during"); }, {1, 8});
    CHECK(checked_backup(bytes).summary().audit_entries == 1);

    TestSite restored(TestSite::Start::blank);
    checked_backup(bytes).restore(restored.settings(), restored.clock());
    CHECK(get_sample(restored.site(), "anna") == "before");
    CHECK(verify_audit(restored.site()).sound_entries == 2);
}

TEST_CASE("backup: a restore accounts for the entries that another terminal misses, and for no later cut") {
    TestSite practice;
    practice.now = Time(Seconds(1000));
    const std::string bytes = backup_bytes(practice.site());
    Site room = practice.open("room");
    put_sample(room, "anna", "lost");
    practice.run_sql("DELETE FROM audit; DELETE FROM records");
    practice.advance(Seconds(60));
    checked_backup(bytes).restore(practice.settings(), practice.clock());
    CHECK(verify_audit(room).flaw == AuditVerdict::Flaw::none);
    CHECK(verify_audit(room).restored_at == 1);

    practice.now = room.read([](Ledger& ledger) { return ledger.transaction().audit_entry(1)->time; });
    put_sample(room, "anna", "cut");
    practice.run_sql("DELETE FROM audit WHERE sequence = 2");
    CHECK(verify_audit(room).flaw == AuditVerdict::Flaw::cut_off);
}

}  // namespace aza::test
