// Guarantee: locking and leaving take effect whatever the store does, and during an outage only the session's
// owner gets back in, by password and under the usual limit.
#include "core/accounts/records.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

/// Attempts that were not even checked stop being noted here, so that they cannot fill the disk.
constexpr std::size_t notes_before_refusals_are_dropped = 1000;

Reply unlock_during_outage(Desk& desk, const Secret& password) {
    Session& session = desk.session.value();
    const Time now = desk.store.now();
    const auto note = [&](const char* outcome) {
        desk.store.note_locally({session.id(), "unlock", "password", outcome, outage_detail});
    };
    const auto refuse = [&](Denial denial, const char* outcome) {
        if (desk.store.undelivered() < notes_before_refusals_are_dropped) {
            note(outcome);
        }
        return denial;
    };
    if (session.revoked) {
        return refuse({Reason::account_changed}, "account_changed");
    }
    if (session.expired(now)) {
        return refuse({Reason::session_expired}, "session_expired");
    }
    if (!session.password_attempts.charge(now)) {
        return refuse({Reason::limited, session.password_attempts.wait(now)}, "limited");
    }
    note("wrong_password");
    if (!PasswordProof::check(desk.site.key(), session.id(), session.vault, password,
                              session.vault.lock.cost)) {
        return Denial{Reason::wrong_password, session.password_attempts.wait(now)};
    }
    desk.store.amend_last_note("granted");
    session.password_attempts = {};
    return readmit_during_outage(session);
}

/// A full disk or a damaged side record must not hide a revocation, so only an outage gets out of here.
void do_chore(const std::function<void()>& chore) {
    try {
        chore();
    } catch (const Fault& fault) {
        if (fault.is_outage()) {
            throw;
        }
    }
}

bool unknown_names_need_sweeping(const TerminalRecord& terminal, Time now) {
    return std::any_of(
        terminal.unknown_names.begin(), terminal.unknown_names.end(), [now](const auto& entry) {
            return entry.second.times.empty() || !within(entry.second.times.back(), Attempts::window, now);
        });
}

void sweep_unknown_names(Desk& desk) {
    desk.store.write([&](Ledger& ledger) {
        TerminalRecord terminal = records::terminal(ledger, desk.site.terminal());
        expire_unknown_names(terminal, ledger.now());
        records::save(ledger, desk.site.terminal(), terminal);
    });
}

/// Someone else's sign-in, begun on the locked screen, goes on.
void drop_owners_step(Desk& desk) {
    if (desk.step && desk.step->goal == Step::Goal::change) {
        desk.step.reset();
    }
}

Standing::Session review_session(Desk& desk, const std::optional<Account>& account) {
    Session& session = desk.session.value();
    if (!session.holds_for(account)) {
        drop_owners_step(desk);
        end_session(desk, "revoked");
        return Standing::Session::revoked;
    }
    Attempts counted_here = session.password_attempts;
    session.follow(*account, desk.site.terminal());
    if (desk.store.undelivered() > 0) {
        session.password_attempts = std::move(counted_here);
    }
    const bool moved = std::exchange(session.arrivals, account->arrivals) != account->arrivals;
    if (moved && desk.policy.lock_other_terminals && !session.locked) {
        drop_owners_step(desk);
        lock_session(desk, "moved");
        return Standing::Session::moved;
    }
    return Standing::Session::valid;
}

}  // namespace

void lock_session(Desk& desk, const char* cause) {
    if (desk.open_session()) {
        desk.session->locked = true;
        // Whoever unlocks has shown one factor, and need not be the one who held the backup code.
        desk.session->backup_code_used.reset();
        desk.store.note({desk.session->id(), "lock", "session", "done", cause});
    }
}

void end_session(Desk& desk, const char* cause) {
    if (const std::optional<Session> ended = std::exchange(desk.session, std::nullopt)) {
        desk.store.note({ended->id(), "sign_out", "session", "done", cause});
    }
}

Reply unlock_session(Desk& desk, const Secret& password) {
    if (!desk.store.outage()) {
        try {
            return take_password(desk, {.goal = Step::Goal::unlock}, nullptr, password);
        } catch (const Fault& fault) {
            if (!fault.is_outage()) {
                throw;
            }
        }
    }
    return unlock_during_outage(desk, password);
}

Standing watch_session(Desk& desk) {
    do_chore([&] { desk.store.deliver(); });

    Standing standing;
    std::optional<Account> account;
    bool sweep = false;
    desk.store.read([&](Ledger& ledger) {
        standing.now = ledger.now();
        if (desk.session) {
            account = records::account(ledger, desk.session->id());
        }
        do_chore([&] {
            sweep =
                unknown_names_need_sweeping(records::terminal(ledger, desk.site.terminal()), standing.now);
        });
    });
    if (sweep) {
        do_chore([&] { sweep_unknown_names(desk); });
    }

    standing.clock_wrong = !clock_is_plausible(standing.now);
    if (desk.session) {
        standing.session = review_session(desk, account);
    }
    if (desk.session) {
        standing.quick_return = pin_accepted(desk.policy, account.value(), standing.now);
        standing.expired = desk.session->expired(standing.now);
    }
    return standing;
}

}  // namespace aza::signin
