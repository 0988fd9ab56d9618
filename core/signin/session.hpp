#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/accounts/documents.hpp"
#include "core/signin/factors.hpp"
#include "core/signin/password_limits.hpp"

namespace aza::signin {

/// A person signed in at this terminal. It holds no password and no key.
struct Session {
    static constexpr std::chrono::hours lifetime{12};

    /// What the store keeps of it.
    OpenSignIn sign_in;
    /// What its owner gave when they last came in. A further ticket claims no more than that.
    FirstFactor first_factor = FirstFactor::password;
    SecondFactor second_factor = SecondFactor::none;
    Recap recap;
    std::optional<Time> backup_code_used;
    struct OpenAdministration {
        Time since;
        Time last_used;
        /// The account's, when it opened.
        std::int64_t credential_changes = 0;
    };
    std::optional<OpenAdministration> administration;
    /// Seen to be revoked, which the next `watch` reports.
    bool revoked = false;

    // The account's counters, as this session left them.
    std::int64_t revocations = 0;
    std::int64_t credential_changes = 0;
    std::int64_t arrivals = 0;

    // The account as last seen, for unlocking during an outage.
    Profile profile;
    SealedVault vault;
    std::string badge;
    PasswordLimits limits;

    [[nodiscard]] const std::string& user_id() const { return sign_in.account; }
    [[nodiscard]] bool locked() const { return sign_in.locked; }
    [[nodiscard]] bool holds_for(const std::optional<Account>& account) const;
    /// An administrator has ended it, and the account is otherwise as it was.
    [[nodiscard]] bool signed_out_of(const std::optional<Account>& account) const;
    [[nodiscard]] bool expired(Time now) const;
    void follow(const Account& account, const std::string& terminal);
    void lock();
    void unlock(FirstFactor first, SecondFactor second);
};

/// One session a person, the longest unused first. Only the current one can be unlocked.
class SessionList {
public:
    [[nodiscard]] const std::vector<Session>& all() const { return sessions_; }
    /// The one last in use. Null once that has ended, so that no call meant for it falls on a colleague's.
    Session* current() { return has_current_ ? &sessions_.back() : nullptr; }
    /// Null when all are locked.
    Session* unlocked();
    Session* find(std::string_view user_id);
    [[nodiscard]] const Session* find(std::string_view user_id) const;

    /// Replaces the same person's session, if there is one.
    void make_current(Session session);
    Session remove(std::string_view user_id);

private:
    [[nodiscard]] std::size_t position(std::string_view user_id) const;

    std::vector<Session> sessions_;
    bool has_current_ = false;
};

}  // namespace aza::signin
