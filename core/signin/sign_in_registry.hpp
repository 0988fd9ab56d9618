// Guarantee: every sign-in that the store shows as open gets its end in the audit log, once: the entry and
// the removal are one transaction.
#pragma once

#include "core/signin/instance_lock.hpp"
#include "core/signin/session.hpp"
#include "core/site/site.hpp"

namespace aza::signin {

/// Keeps the store's list of this terminal's open sign-ins, inside transactions that happen anyway.
class SignInRegistry {
public:
    SignInRegistry(const Site& site, Gate::Use use, Gate::Startup startup, const SessionList& sessions);

    /// Adds the sign-in, or brings it up to date.
    void put(Ledger& ledger, OpenSignIn sign_in) const;
    void set_locked(Ledger& ledger, const std::string& id, bool locked) const;
    void remove(Ledger& ledger, const std::string& id) const;

    /// The store may list sign-ins that no session stands for: at the start, and after a failed commit.
    [[nodiscard]] bool in_doubt() const { return in_doubt_; }
    [[nodiscard]] bool has_abandoned(Ledger& ledger) const;
    void end_abandoned(Ledger& ledger) const;
    /// After `has_abandoned` found none, or `end_abandoned` was committed.
    void settle();
    void doubt() { in_doubt_ = in_use_; }

private:
    [[nodiscard]] bool abandoned(const OpenSignIn& sign_in) const;
    [[nodiscard]] const char* cause_of_end(const OpenSignIn& sign_in) const;

    std::string terminal_;
    Gate::Startup startup_;
    const SessionList& sessions_;
    bool in_use_;
    bool in_doubt_;
    bool earlier_runs_settled_ = false;
    InstanceLock instance_;
};

}  // namespace aza::signin
