#include "core/signin/admin_session.hpp"

#include "core/accounts/records.hpp"
#include "core/accounts/refusal.hpp"
#include "core/signin/clock_check.hpp"

namespace aza::signin {

bool review_administration(Session& session, const Policy& policy, const std::optional<Account>& account,
                           Time now) {
    const auto& open = session.administration;
    const bool holds = open && account && session.holds_for(account) && account->can_administer() &&
                       account->credential_changes == open->credential_changes &&
                       (!policy.lock_other_terminals || account->arrivals == session.arrivals) &&
                       within(open->since, Gate::administration_lifetime, now) &&
                       within(open->last_used, Gate::administration_idle_limit, now);
    if (!holds) {
        session.administration.reset();
    }
    return holds;
}

void SessionAccess::transact(Store::Access access, const std::function<void(Ledger&)>& work) {
    const auto closed = [] { return Refusal(Refusal::Cause::closed, "administration is not open"); };
    Session* session = state_.sessions.unlocked();
    if (session == nullptr || !session->administration) {
        throw closed();
    }
    const auto checked = [&](Ledger& ledger) {
        if (!review_administration(*session, state_.policy, records::account(ledger, session->user_id()),
                                   ledger.now())) {
            throw closed();
        }
        session->administration.value().last_used = ledger.now();
        work(ledger);
    };
    if (access == Store::Access::read) {
        state_.store.read(checked);
    } else {
        state_.store.write(checked);
    }
}

const std::string& SessionAccess::administrator() const {
    return state_.sessions.current()->user_id();
}

}  // namespace aza::signin
