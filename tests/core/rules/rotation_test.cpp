#include <sodium.h>

#include <array>

#include "core/audit/chain.hpp"
#include "core/audit/verify.hpp"
#include "core/backup/backup.hpp"
#include "core/base/files.hpp"
#include "core/site/key_file.hpp"
#include "core/ticket/ticket.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

/// Anna has phone, PIN and badge, and a thief has the key.
struct Theft : Practice {
    SiteKey stolen = read_key(key_file(data_folder())).value();

    Theft() { add_with_pin(); }

    void as_thief(const std::function<void(Ledger&)>& work) {
        const LedgerKeys keys(stolen);
        site().write([&](Ledger& own) {
            Ledger ledger = keys.ledger(own.transaction(), "lab");
            work(ledger);
        });
    }
    /// Changes entry 2, and makes every MAC up to `last` fit again.
    void rewrite_history(std::int64_t last) {
        std::string sql = "UPDATE audit SET detail = 'forged' WHERE sequence = 2;";
        std::string previous;
        site().read([&](Ledger& ledger) {
            ledger.transaction().scan_audit({.before = last + 1}, [&](AuditEntry entry) {
                entry.event.detail = entry.sequence == 2 ? "forged" : entry.event.detail;
                previous = chain_mac(stolen.subkey(SiteKey::Purpose::audit), previous, entry);
                sql += "UPDATE audit SET mac = '" + previous +
                       "' WHERE sequence = " + std::to_string(entry.sequence) + ";";
            });
        });
        run_sql(sql);
    }
    static std::int64_t newest_in(Ledger& ledger) {
        return ledger.transaction().last_audit_entry().value().sequence;
    }
    std::int64_t newest() { return site().read(newest_in); }
    /// From a terminal without a note, so that the chain alone must tell.
    AuditVerdict verdict() {
        Site auditor = open("auditor");
        return verify_audit(auditor);
    }
    std::string backup() {
        std::string file;
        write_backup(
            site(), [&](std::string_view bytes) { file += bytes; }, Secret(other_password), ignore_progress,
            policy().cost);
        return file;
    }
    void give_key_to(const std::filesystem::path& folder) const {
        make_private_folder(folder);
        copy_file(key_file(data_folder()), key_file(folder),
                  std::filesystem::copy_options::overwrite_existing);
    }
};

void restore_into(Practice& target, const std::string& file) {
    CheckedBackup([&](std::uint64_t offset, std::size_t size) { return file.substr(offset, size); },
                  std::ssize(file), "backup", Secret(other_password))
        .restore(target.settings(), target.clock());
}

/// As an API would check it, with nothing but the printed public key.
bool api_accepts(const std::string& pem, std::string_view ticket) {
    const auto decoded = [](std::string_view text, int variant) {
        std::array<unsigned char, crypto_sign_BYTES> bytes{};
        REQUIRE(sodium_base642bin(bytes.data(), bytes.size(), text.data(), text.size(), nullptr, nullptr,
                                  nullptr, variant) == 0);
        return bytes;
    };
    constexpr std::size_t der_head = 12;
    const auto key = decoded(pem.substr(pem.find('\n') + 1, 60), sodium_base64_VARIANT_ORIGINAL);
    const std::size_t end = ticket.rfind('.');
    const auto signature = decoded(ticket.substr(end + 1), sodium_base64_VARIANT_URLSAFE_NO_PADDING);
    return crypto_sign_verify_detached(signature.data(),
                                       reinterpret_cast<const unsigned char*>(ticket.data()), end,
                                       key.data() + der_head) == 0;
}

template <class Call>
bool says_retired(Call call) {
    try {
        call();
    } catch (const Fault& fault) {
        return fault.kind() == Fault::Kind::wrong_key && fault.is_retired_key();
    }
    return false;
}

}  // namespace

TEST_CASE_FIXTURE(Theft, "rotation: the old key forges no record, and an old record is not accepted") {
    const Account anna = account();
    const Record old_row =
        site().read([](Ledger& ledger) { return ledger.transaction().get("account", "anna").value(); });
    site().rotate_key();
    SUBCASE("forged") {
        as_thief([&](Ledger& ledger) { records::save(ledger, anna); });
    }
    SUBCASE("put back") {
        as_thief([&](Ledger& ledger) { ledger.transaction().put(old_row); });
    }
    CHECK(fault_of([&] { terminal().password(); }) == Fault::Kind::damaged_record);
    // Nor does the next rotation make it sound.
    CHECK(site().rotate_key().damaged_records == 1);
    CHECK(fault_of([&] { terminal().password(); }) == Fault::Kind::damaged_record);
}

TEST_CASE_FIXTURE(Theft, "rotation: the old key cannot claim the store back, or sign a ticket") {
    site().rotate_key();
    const std::string pem = ticket_public_key_pem(site().key());
    CHECK_FALSE(api_accepts(pem, issue_ticket(stolen, {.person = {"anna"}}).view()));
    Terminal lab = terminal("lab");
    CHECK(api_accepts(pem, expect<Grant>(lab.pin()).terms().ticket.view()));
    as_thief([&](Ledger& ledger) { claim_store(ledger.transaction(), stolen); });
    CHECK(fault_of([&] { lab.password(); }) == Fault::Kind::wrong_key);
    CHECK_FALSE(says_retired([&] { lab.password(); }));
}

TEST_CASE_FIXTURE(Theft, "rotation: the store keeps nothing that the old key could test a guess against") {
    admin().invite({{"beat", "Beat"}});
    const Account anna = account();
    const std::vector<std::string> hashes{anna.pin, anna.badge, crypto::to_hex(anna.vault.value().box),
                                          account("beat").invitation, records::name_hash(stolen, "anna")};
    const auto rows = [&] {
        std::string all;
        site().read([&](Ledger& ledger) {
            ledger.transaction().scan("", [&](const Record& row) { all += row.key + row.body; });
        });
        return all;
    };
    const std::string before = rows();
    const std::int64_t records = site().rotate_key().records;
    const std::string after = rows();
    for (const std::string& hash : hashes) {
        CHECK(contains(before, hash));
        CHECK_FALSE(contains(after, hash));
    }
    const RotationSummary again = site().rotate_key();
    CHECK(again.records == records);
    CHECK(again.damaged_records == 0);
}

TEST_CASE_FIXTURE(Theft, "rotation: a kind of record that it has never heard of comes through") {
    const auto name = [&] { return records::name_hash(site().key(), "serial 0042"); };
    site().write([&](Ledger& ledger) { ledger.put("later_kind", name(), "seed"); });
    site().rotate_key();
    site().rotate_key();
    std::string found;
    restart().read([&](Ledger& ledger) {
        found = ledger.get("later_kind", name()).value();
        ledger.scan("later_kind",
                    [&](const std::string& key, const std::string& body) { found += key + body; });
    });
    CHECK(found == "seed" + name() + "seed");
}

TEST_CASE_FIXTURE(Theft, "rotation: the old key changes no audit entry unnoticed") {
    const std::int64_t last_old = newest();
    SUBCASE("whereas before the rotation it does") {
        rewrite_history(last_old);
        CHECK(verdict().flaw == AuditVerdict::Flaw::none);
        return;
    }
    site().rotate_key();
    admin().unlock("anna");
    REQUIRE(verdict().flaw == AuditVerdict::Flaw::none);
    bool old_entries_in_doubt = true;
    SUBCASE("history written anew") {
        rewrite_history(last_old);
    }
    SUBCASE("the rotation's entry too") {
        rewrite_history(newest());
    }
    SUBCASE("history written anew, and the rotation cut off") {
        rewrite_history(last_old);
        run_sql("DELETE FROM audit WHERE sequence > " + std::to_string(last_old));
    }
    SUBCASE("the list of retired keys removed") {
        rewrite_history(newest());
        run_sql("DELETE FROM records WHERE kind = 'site' AND key <> 'key_check'");
        old_entries_in_doubt = false;
    }
    SUBCASE("an entry appended") {
        as_thief([](Ledger& ledger) { ledger.audit({"anna", "sign_in", "password", "granted", ""}); });
        old_entries_in_doubt = false;
    }
    CHECK(verdict().flaw != AuditVerdict::Flaw::none);
    CHECK(verdict().rests_on_retired_key == old_entries_in_doubt);
    site().rotate_key();
    CHECK(verdict().flaw != AuditVerdict::Flaw::none);
}

TEST_CASE_FIXTURE(Theft, "rotation: a list of retired keys planted beforehand reserves no later entry") {
    const std::string key = crypto::to_hex(stolen.subkey(SiteKey::Purpose::audit).view());
    as_thief([&](Ledger& ledger) {
        ledger.put("site", "retired_audit_keys", std::to_string(newest_in(ledger) + 1) + " " + key);
    });
    site().rotate_key();
    CHECK(verdict().flaw == AuditVerdict::Flaw::none);
    rewrite_history(newest());
    admin().unlock("anna");
    CHECK(verdict().flaw == AuditVerdict::Flaw::edited);
}

TEST_CASE_FIXTURE(Theft,
                  "rotation: a terminal with the old key admits nobody, and recovers with its journal") {
    Steering cable{now};
    std::optional<Terminal> lab(std::in_place, open("lab", cable), rules, clock());
    expect<Grant>(lab->pin());
    cable.unreachable = true;
    lab->lock();
    expect<Grant>(lab->unlock());
    lab->lock();
    site().rotate_key();

    cable.unreachable = false;
    const std::int64_t entries = newest();
    CHECK(says_retired([&] { lab->standing(); }));
    for (const bool pulled : {false, true}) {
        cable.unreachable = pulled;
        CHECK(says_retired([&] { lab->standing(); }));
        CHECK(says_retired([&] { lab->unlock(); }));
        CHECK(says_retired([&] { lab->pin(); }));
        CHECK(says_retired([&] { lab->password(); }));
    }
    CHECK(newest() == entries);

    cable.unreachable = false;
    give_key_to(lab->site.data_folder());
    SUBCASE("while it runs") {
        CHECK(expect<Grant>(lab->unlock()).terms().resumed);
    }
    SUBCASE("after a restart") {
        lab.reset();
        lab.emplace(open("lab", cable), rules, clock());
        expect<Grant>(lab->pin());
    }
    std::string from_outage;
    site().read([&](Ledger& ledger) {
        ledger.transaction().scan_audit({}, [&](const AuditEntry& entry) {
            from_outage += entry.event.detail == "outage" ? entry.event.outcome : "";
        });
    });
    CHECK(from_outage == "granted");
    const AuditVerdict own = verify_audit(lab->site);
    CHECK(own.flaw == AuditVerdict::Flaw::none);
    CHECK(own.end_checked);
}

TEST_CASE_FIXTURE(
    Theft, "rotation: the kiosk in the same folder carries on in mid-step, and a second rotator is refused") {
    Terminal here = terminal();
    Site lab = open("lab");
    expect<NeedCode>(here.password());
    site().rotate_key();
    const Grant grant = expect<Grant>(here.gate.code(next_code()));
    CHECK(api_accepts(ticket_public_key_pem(site().key()), grant.terms().ticket.view()));
    CHECK(says_retired([&] { lab.rotate_key(); }));
    CHECK(std::filesystem::is_empty(lab.data_folder()));
}

TEST_CASE_FIXTURE(Theft, "rotation: a failed or unanswered commit leaves the store with its key") {
    std::int64_t rotations = 0;
    SUBCASE("failed") {
        fail_commit_in = 1;
    }
    SUBCASE("unanswered") {
        lose_answer_in = 1;
        rotations = 1;
    }
    CHECK(fault_of([&] { site().rotate_key(); }));
    // The next attempt must not lose the key that the first has left waiting.
    fail_commit_in = 1;
    CHECK(fault_of([&] { restart().rotate_key(); }));
    CHECK(read_key(key_file(data_folder())).value().rotations() == rotations);
    expect<Grant>(terminal().pin());
    restart().rotate_key();
    CHECK_FALSE(exists(data_folder() / "site.key.next"));
    expect<Grant>(terminal().pin());
}

TEST_CASE_FIXTURE(Theft, "rotation: backups from before and after restore") {
    const std::string older = backup();
    site().rotate_key();
    const std::string newer = backup();
    site().rotate_key();
    Practice target(Start::blank);
    target.now = now;
    std::int64_t rotations = 0;
    SUBCASE("the older, with its own key") {
        restore_into(target, older);
    }
    SUBCASE("the newer, with its own key") {
        restore_into(target, newer);
        rotations = 1;
    }
    SUBCASE("the older beside the present key, which stays") {
        give_key_to(target.data_folder());
        restore_into(target, older);
        rotations = 2;
    }
    SUBCASE("the newer is never moved back to a retired key") {
        make_private_folder(target.data_folder());
        write_key(key_file(target.data_folder()), stolen);
        CHECK(fault_of([&] { restore_into(target, newer); }) == Fault::Kind::wrong_key);
        return;
    }
    Terminal there = target.terminal();
    CHECK(there.site.key().rotations() == rotations);
    expect<Grant>(there.pin());
    expect<Grant>(there.sign_in(phone.backup_codes[0]));
    CHECK(verify_audit(there.site).flaw == AuditVerdict::Flaw::none);
}

TEST_CASE_FIXTURE(Theft, "rotation: a key file with any part changed is the wrong key") {
    site().rotate_key();
    const std::string text = read_file(key_file(data_folder()), 1024).value();
    for (const std::size_t position :
         {std::size_t{13}, std::size_t{15}, std::size_t{16}, std::size_t{20}, text.size() - 2}) {
        std::string changed = text;
        changed[position] = changed[position] == '7' ? '8' : '7';
        write_file(key_file(data_folder()), changed);
        CHECK(fault_of([&] { restart().read([](Ledger&) {}); }) == Fault::Kind::wrong_key);
    }
}

}  // namespace aza::test::rules
