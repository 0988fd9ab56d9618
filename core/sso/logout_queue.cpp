#include "core/sso/logout_queue.hpp"

#include <algorithm>

#include "core/signin/clock_check.hpp"
#include "core/sso/claims.hpp"

namespace aza::sso {

LogoutQueue::LogoutQueue(Site& site, SigningKeys& keys, std::string issuer)
    : site_(site), keys_(keys), issuer_(std::move(issuer)) {}

std::vector<Logout> LogoutQueue::poll() {
    Time now;
    std::vector<Session> sessions;
    std::vector<Session*> outdated;
    // Most calls find nothing, and so never take the writers' turn.
    site_.read([&](Ledger& ledger) {
        now = ledger.now();
        sessions = all_sessions(ledger);
        for (Session& session : sessions) {
            if (needs_update(ledger, session)) {
                outdated.push_back(&session);
            }
        }
    });
    if (!outdated.empty()) {
        site_.write([&](Ledger& ledger) {
            for (Session* session : outdated) {
                std::optional<Session> fresh = find_session(ledger, session->id);
                *session = fresh ? std::move(*fresh) : Session{};
                if (fresh) {
                    update(ledger, *session);
                }
            }
        });
    }
    return begin_due(sessions, now);
}

void LogoutQueue::report(const Logout& logout, Delivery delivery) {
    if (const auto found = tries_.find({logout.session, logout.client}); found != tries_.end()) {
        found->second.result = delivery;
    }
}

const char* LogoutQueue::final_outcome(const Recipient& recipient, Time ended, Time now) const {
    const auto last = tries_.find(recipient);
    if (last == tries_.end()) {
        return nullptr;
    }
    const std::optional<Delivery> result = last->second.result;
    if (result == Delivery::done) {
        return "done";
    }
    if (result == Delivery::rejected && last->second.began - ended >= quick_retries_for) {
        return "rejected";
    }
    return result && now - ended >= give_up_after ? "undelivered" : nullptr;
}

bool LogoutQueue::is_due(const Recipient& recipient, Time ended, Time now) const {
    const auto last = tries_.find(recipient);
    if (last == tries_.end()) {
        return true;
    }
    const Time began = last->second.began;
    return last->second.result && last->second.result != Delivery::done &&
           !within(began, began - ended < quick_retries_for ? quick_retry : slow_retry, now);
}

bool LogoutQueue::needs_update(Ledger& ledger, const Session& session) const {
    if (!session.ended) {
        return !still_signed_in(ledger, session);
    }
    const Time ended = *session.ended;
    return session.logout_uris.empty() ||
           std::any_of(session.logout_uris.begin(), session.logout_uris.end(), [&](const auto& each) {
               return final_outcome({session.id, each.first}, ended, ledger.now()) != nullptr;
           });
}

void LogoutQueue::update(Ledger& ledger, Session& session) const {
    if (still_signed_in(ledger, session)) {
        return;
    }
    const Time ended = session.ended.value_or(ledger.now());
    session.ended = ended;
    std::erase_if(session.logout_uris, [&](const auto& each) {
        const char* outcome = final_outcome({session.id, each.first}, ended, ledger.now());
        if (outcome != nullptr) {
            ledger.audit(
                {session.account, "sso_logout", "session", outcome, each.first + "; at " + session.terminal});
        }
        return outcome != nullptr;
    });
    // Its spent tickets can go with it: no ticket counts once the sign-in has ended.
    if (session.logout_uris.empty()) {
        erase_session(ledger, session);
    } else {
        save_session(ledger, session);
    }
}

std::vector<Logout> LogoutQueue::begin_due(const std::vector<Session>& sessions, Time now) {
    std::map<std::string, int> under_way;
    for (const auto& [recipient, last] : tries_) {
        under_way[recipient.second] += last.result ? 0 : 1;
    }
    // Built apart, so that a key that fails half-way marks nothing as under way.
    std::map<Recipient, Try> tries;
    std::vector<Logout> logouts;
    for (const Session& session : sessions) {
        for (const auto& [client, uri] : session.logout_uris) {
            const Recipient recipient{session.id, client};
            if (session.ended && !within(session.last_login, pause_after_login, now) &&
                is_due(recipient, *session.ended, now) && under_way[client]++ < most_under_way) {
                logouts.push_back(
                    {session.id, client, uri,
                     keys_.sign("logout+jwt", logout_token_claims(issuer_, session, client, now))});
                tries[recipient] = {now};
            } else if (const auto last = tries_.find(recipient); last != tries_.end()) {
                tries.insert(*last);
            }
        }
    }
    tries_ = std::move(tries);
    return logouts;
}

}  // namespace aza::sso
