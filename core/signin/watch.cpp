#include "core/signin/watch.hpp"

#include "core/accounts/records.hpp"
#include "core/signin/admin_session.hpp"
#include "core/signin/audit_details.hpp"
#include "core/signin/locking.hpp"
#include "core/signin/quick_return.hpp"

namespace aza::signin {
namespace {

/// A full disk or a damaged record must not hide a revocation, so only an outage gets out of here.
std::optional<Fault> unless_faulty(const std::function<void()>& work) {
    try {
        work();
    } catch (const Fault& fault) {
        if (fault.is_outage()) {
            throw;
        }
        return fault;
    }
    return std::nullopt;
}

bool unknown_names_need_sweeping(const TerminalRecord& terminal, Time now) {
    return std::any_of(
        terminal.unknown_names.begin(), terminal.unknown_names.end(), [now](const auto& entry) {
            return entry.second.times.empty() || !within(entry.second.times.back(), Attempts::window, now);
        });
}

void sweep_unknown_names(TerminalState& state) {
    state.store.write([&](Ledger& ledger) {
        TerminalRecord terminal = records::terminal(ledger, state.site.terminal());
        terminal.expire_unknown_names(ledger.now());
        records::save(ledger, state.site.terminal(), terminal);
    });
}

/// What the store says of one session's owner.
struct OwnerRecord {
    std::string user_id;
    bool current = false;
    std::optional<Account> account;
    std::optional<Fault> fault;
};

Standing::Session review_session(TerminalState& state, Session& session, const OwnerRecord& owner) {
    // Someone else's sign-in, begun on the locked screen, goes on.
    const auto drop_owners_step = [&] {
        if (owner.current && is_change(state.step)) {
            state.step = step::None{};
        }
    };
    if (owner.fault && !session.revoked) {
        return Standing::Session::valid;
    }
    if (!session.holds_for(owner.account)) {
        drop_owners_step();
        const bool signed_out = session.signed_out_of(owner.account);
        end_session(state, session, signed_out ? audit_detail::administrator : audit_detail::revoked);
        return signed_out ? Standing::Session::signed_out : Standing::Session::revoked;
    }
    const Account& account = owner.account.value();
    PasswordLimits counted_here = session.limits;
    session.follow(account, state.site.terminal());
    if (state.store.undelivered() > 0) {
        session.limits = std::move(counted_here);
    }
    const bool moved = std::exchange(session.arrivals, account.arrivals) != account.arrivals;
    if (moved && state.policy.lock_other_terminals && !session.locked()) {
        drop_owners_step();
        lock_session(state, audit_detail::moved);
        return Standing::Session::moved;
    }
    return Standing::Session::valid;
}

Standing::Open standing_of(TerminalState& state, const OwnerRecord& owner, Time now) {
    Standing::Open open{owner.user_id, review_session(state, *state.sessions.find(owner.user_id), owner)};
    if (const Session* session = state.sessions.find(owner.user_id)) {
        open.locked = session->locked();
        open.quick_return = owner.account && pin_accepted(state.policy, *owner.account, now);
        open.expired = session->expired(now);
        open.unreadable = owner.fault.has_value();
    }
    return open;
}

}  // namespace

Standing watch_sessions(TerminalState& state) {
    unless_faulty([&] { state.store.catch_up(); });

    Standing standing;
    std::vector<OwnerRecord> owners;
    bool sweep = false;
    state.store.read([&](Ledger& ledger) {
        standing.now = ledger.now();
        for (const Session& session : state.sessions.all()) {
            OwnerRecord owner{session.user_id(), &session == state.sessions.current()};
            owner.fault = unless_faulty([&] { owner.account = records::account(ledger, owner.user_id); });
            // A store that cannot be read at all is the terminal's trouble, and not one person's.
            if (owner.fault && owner.fault->kind() == Fault::Kind::storage) {
                throw Fault(*owner.fault);
            }
            owners.push_back(std::move(owner));
        }
        unless_faulty([&] {
            sweep =
                unknown_names_need_sweeping(records::terminal(ledger, state.site.terminal()), standing.now);
        });
    });
    if (sweep) {
        unless_faulty([&] { sweep_unknown_names(state); });
    }
    state.wrong_lines.expire(standing.now);
    standing.clock_wrong = !clock_is_plausible(standing.now);

    std::optional<Fault> current_fault;
    bool something_happened = false;
    for (const OwnerRecord& owner : owners) {
        const Standing::Open& open = standing.sessions.emplace_back(standing_of(state, owner, standing.now));
        something_happened = something_happened || open.session != Standing::Session::valid;
        if (owner.current) {
            standing.session = open.session;
            standing.quick_return = open.quick_return;
            standing.expired = open.expired;
            current_fault = owner.fault;
            Session* session = state.sessions.unlocked();
            standing.administration =
                session != nullptr &&
                review_administration(*session, state.policy, owner.account, standing.now);
        }
    }
    // An end is reported only once, whereas the fault will still be there at the next call.
    if (current_fault && !something_happened) {
        throw Fault(*current_fault);
    }
    return standing;
}

}  // namespace aza::signin
