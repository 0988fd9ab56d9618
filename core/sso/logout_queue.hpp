// Guarantee: an application that got a login is told of the sign-in's end, or the audit log says that it
// could not be. What is owed is in the store, so a restart loses none of it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/site/site.hpp"
#include "core/sso/signing_keys.hpp"

namespace aza::sso {

struct Session;

/// A logout token to be posted.
struct Logout {
    std::string session;
    std::string client;
    std::string uri;
    std::string token;
};

enum class Delivery {
    done,
    /// No answer, or one that says to come back later.
    unavailable,
    rejected,
};

/// For one thread.
class LogoutQueue {
public:
    /// A logout must not overtake the login that it ends, which the application may still be setting up.
    static constexpr Seconds pause_after_login{2};
    /// Every failure is retried quickly for this long: a rejection may only mean that the application could
    /// not fetch a new key. Afterwards only an unavailable one is, and slowly.
    static constexpr Seconds quick_retries_for{60};
    static constexpr Seconds quick_retry{2};
    static constexpr Seconds slow_retry{30};
    static constexpr std::chrono::hours give_up_after{24};
    /// At once and for each client, so that one that hangs delays no other.
    static constexpr int most_under_way = 32;

    LogoutQueue(Site& site, SigningKeys& keys, std::string issuer);

    /// To be called about once a second. It stores what was reported, finds the sign-ins that have ended, and
    /// returns what is to be sent now. After a Fault nothing is lost.
    std::vector<Logout> poll();
    /// Once for each that `poll` returned.
    void report(const Logout& logout, Delivery delivery);

private:
    struct Try {
        Time began;
        /// Nothing while it is under way.
        std::optional<Delivery> result;
    };
    /// The session, and the client.
    using Recipient = std::pair<std::string, std::string>;

    /// The outcome for the audit log, or null while there is more to do.
    [[nodiscard]] const char* final_outcome(const Recipient& recipient, Time ended, Time now) const;
    [[nodiscard]] bool is_due(const Recipient& recipient, Time ended, Time now) const;
    [[nodiscard]] bool needs_update(Ledger& ledger, const Session& session) const;
    void update(Ledger& ledger, Session& session) const;
    std::vector<Logout> begin_due(const std::vector<Session>& sessions, Time now);

    Site& site_;
    SigningKeys& keys_;
    std::string issuer_;
    std::map<Recipient, Try> tries_;
};

}  // namespace aza::sso
