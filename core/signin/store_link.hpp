// Guarantee: an event noted here reaches the audit log once, and before this terminal's next write.
#pragma once

#include <filesystem>

#include "core/accounts/documents.hpp"
#include "core/base/fault.hpp"
#include "core/site/site.hpp"

namespace aza::signin {

/// The gate's way to the store. It knows whether the store is away, and keeps a journal of what it missed.
class StoreLink {
public:
    /// A script keeps no journal: the file belongs to the terminal's window.
    StoreLink(Site& site, Clock local_clock, bool keeps_journal);

    template <class Work>
    auto read(Work work) {
        return observe([&] { return site_.read(timed(work)); });
    }
    template <class Work>
    auto write(Work work) {
        deliver();
        return observe([&] { return site_.write(timed(work)); });
    }

    /// The last call found the store unreachable.
    [[nodiscard]] bool outage() const { return outage_; }
    /// The store's time, carried on by the local clock.
    [[nodiscard]] Time now() const { return local_clock_() + offset_; }

    /// Audits an event that has happened whatever the store says. Never throws.
    void note(AuditEvent event);
    /// The same without trying the store.
    void note_locally(AuditEvent event);
    /// For an attempt that was noted as a failure before it was checked.
    void amend_last_note(std::string outcome);
    [[nodiscard]] std::size_t undelivered() const { return journal_.notes.size(); }
    void deliver() { deliver_notes(false); }

    /// Kept outside the database, so that emptying it does not bring back the offer of a first account.
    [[nodiscard]] bool store_held_account() const { return journal_.store_held_account; }
    void remember_held_account();

private:
    template <class Work>
    auto timed(Work& work) {
        return [this, &work](Ledger& ledger) {
            offset_ = ledger.now() - local_clock_();
            return work(ledger);
        };
    }
    template <class Call>
    auto observe(Call call) {
        outage_ = false;
        try {
            return call();
        } catch (const Fault& fault) {
            outage_ = fault.is_outage();
            throw;
        }
    }

    void append_note(AuditEvent event);
    void deliver_notes(bool last_is_fresh);
    void load_journal();
    void save_journal();

    Site& site_;
    Clock local_clock_;
    Seconds offset_{0};
    bool outage_ = false;
    /// Empty when no journal is kept.
    std::filesystem::path file_;
    JournalRecord journal_;
    bool file_holds_notes_ = false;
};

/// The details by which a noted event also changes its account when it is delivered.
constexpr const char* end_of_shift_detail = "end_of_shift";
constexpr const char* outage_detail = "outage";

}  // namespace aza::signin
