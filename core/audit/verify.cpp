#include "core/audit/verify.hpp"

#include <algorithm>

#include "core/audit/chain.hpp"
#include "core/audit/note.hpp"

namespace aza {
namespace {

using AuditFlaw = AuditVerdict::Flaw;

class ChainWalk {
public:
    ChainWalk(const SiteKey& key, std::vector<RetiredAuditKey> retired)
        : key_(key.subkey(SiteKey::Purpose::audit)), retired_(std::move(retired)) {}

    void step(const AuditEntry& entry) {
        const std::int64_t expected = verdict.sound_entries + 1;
        if (verdict.flaw == AuditFlaw::none) {
            if (entry.sequence == expected && follows_last_sound(entry)) {
                last_sound_mac_ = entry.mac;
                ++verdict.sound_entries;
                if (entry.event.action == restore_action) {
                    restores.push_back({entry.sequence, entry.time, entry.mac});
                }
                return;
            }
            verdict.flaw = entry.sequence > expected ? AuditFlaw::removed : AuditFlaw::edited;
            verdict.sequence = std::min(entry.sequence, expected);
        }
        // If the entry that belongs at the break turns up under another number, it was moved.
        if (verdict.flaw != AuditFlaw::reordered && entry.sequence != expected) {
            AuditEntry moved = entry;
            moved.sequence = expected;
            if (follows_last_sound(moved)) {
                verdict.flaw = AuditFlaw::reordered;
                verdict.sequence = expected;
            }
        }
    }

    /// An entry under the present key has passed, and vouches for all before it.
    [[nodiscard]] bool reached_present_key() const {
        return verdict.sound_entries > 0 && &key_for(verdict.sound_entries) == &key_;
    }

    AuditVerdict verdict;
    std::vector<AuditMark> restores;

private:
    [[nodiscard]] bool follows_last_sound(const AuditEntry& entry) const {
        return crypto::same(entry.mac, chain_mac(key_for(entry.sequence), last_sound_mac_, entry));
    }
    [[nodiscard]] const Secret& key_for(std::int64_t sequence) const {
        const auto retired = std::find_if(retired_.begin(), retired_.end(),
                                          [&](const auto& each) { return sequence <= each.last_sequence; });
        return retired == retired_.end() ? key_ : retired->key;
    }

    Secret key_;
    std::vector<RetiredAuditKey> retired_;
    std::string last_sound_mac_;
};

void check_audit_mark(const AuditMark& mark, Transaction& transaction, ChainWalk& walk) {
    if (const auto stored = transaction.audit_entry(mark.sequence); stored && stored->mac == mark.mac) {
        return;
    }
    AuditVerdict& verdict = walk.verdict;
    // Only a holder of the site key can have appended a restore, so that loss is on record.
    for (const AuditMark& restore : walk.restores) {
        if (restore.sequence <= mark.sequence && restore.time > mark.time) {
            verdict.restored_at = restore.sequence;
            return;
        }
    }
    const std::int64_t first_lost = std::min(mark.sequence, verdict.sound_entries + 1);
    if (verdict.flaw == AuditFlaw::none || first_lost < verdict.sequence) {
        verdict.flaw = AuditFlaw::cut_off;
        verdict.sequence = first_lost;
    }
}

}  // namespace

AuditVerdict verify_audit(Site& site, const Progress& progress) {
    // The note first: whatever it names was committed before the snapshot.
    const auto marks = read_audit_note(site.data_folder());
    return site.read([&](Ledger& ledger) { return verify_audit(ledger, site.key(), marks, progress); });
}

AuditVerdict verify_audit(Ledger& ledger, const SiteKey& key, const std::vector<AuditMark>& marks,
                          const Progress& progress) {
    Transaction& transaction = ledger.transaction();
    const std::int64_t total = transaction.last_audit_entry().value_or(AuditEntry{}).sequence;
    ChainWalk walk(key, retired_audit_keys(ledger));
    transaction.scan_audit({}, [&](const AuditEntry& entry) {
        walk.step(entry);
        progress(entry.sequence, total);
    });
    if (key.rotations() > 0 && !walk.reached_present_key()) {
        walk.verdict.rests_on_retired_key = walk.verdict.sound_entries > 0;
        // The rotation itself wrote an entry.
        if (walk.verdict.flaw == AuditFlaw::none) {
            walk.verdict.flaw = AuditFlaw::removed;
            walk.verdict.sequence = walk.verdict.sound_entries + 1;
        }
    }
    for (const AuditMark& mark : marks) {
        check_audit_mark(mark, transaction, walk);
    }
    walk.verdict.end_checked = !marks.empty();
    return walk.verdict;
}

}  // namespace aza
