// Guarantee: an event noted here reaches the audit log once, and before this terminal's next write.
#pragma once

#include <filesystem>

#include "core/accounts/documents.hpp"
#include "core/base/fault.hpp"
#include "core/signin/sign_in_registry.hpp"
#include "core/site/site.hpp"

namespace aza::signin {

/// The gate's way to the store. It knows whether the store is away, and keeps a journal of what it missed.
class StoreLink {
public:
    /// A script keeps no journal: the file belongs to the terminal's window.
    StoreLink(Site& site, Clock local_clock, Gate::Use use, const Gate::Startup& startup,
              const SessionList& sessions);

    template <class Work>
    auto read(Work work) {
        return observe([&] { return site_.read(timed(work)); });
    }
    template <class Work>
    auto write(Work work) {
        return run(work, Site::Flush::now);
    }
    /// For counting an attempt before it is checked. The commit outlives this process and binds all
    /// terminals, but reaches the disk with the `write` that must follow before anything is answered.
    template <class Work>
    auto charge(Work work) {
        return run(work, Site::Flush::with_next_write);
    }

    /// The last call found the store unreachable.
    [[nodiscard]] bool outage() const { return outage_; }
    /// The store's time, carried on by the local clock.
    [[nodiscard]] Time now() const { return local_clock_() + offset_; }

    /// Audits what has happened to a session whatever the store says. Never throws.
    void note(AuditEvent event, std::string sign_in_id);
    /// The same without trying the store.
    void note_locally(AuditEvent event, std::string sign_in_id);
    /// For an attempt that was noted as a failure before it was checked.
    void amend_last_note(std::string outcome);
    [[nodiscard]] std::size_t undelivered() const { return journal_.notes.size(); }
    /// Delivers the notes, and ends the sign-ins that an earlier run left open.
    void catch_up();

    [[nodiscard]] const SignInRegistry& registry() const { return registry_; }

    /// Also asks the journal, so that emptying the database does not bring back the offer of a first account.
    [[nodiscard]] bool never_held_account(Ledger& ledger) const;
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
    template <class Work, class Result = std::invoke_result_t<Work&, Ledger&>>
    Result run(Work& work, Site::Flush flush) {
        if constexpr (std::is_void_v<Result>) {
            transact(std::ref(work), flush);
        } else {
            std::optional<Result> result;
            transact([&](Ledger& ledger) { result.emplace(work(ledger)); }, flush);
            return std::move(*result);
        }
    }

    void transact(const std::function<void(Ledger&)>& work, Site::Flush flush);
    void append_note(AuditEvent event, std::string sign_in_id);
    void deliver_notes(bool last_is_fresh);
    void load_journal();
    void save_journal();

    Site& site_;
    Clock local_clock_;
    SignInRegistry registry_;
    Seconds offset_{0};
    bool outage_ = false;
    /// Empty when no journal is kept.
    std::filesystem::path file_;
    JournalRecord journal_;
    bool file_holds_notes_ = false;
};

}  // namespace aza::signin
