// What the gate holds between calls. Only the files of this folder see it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/accounts/account.hpp"
#include "core/accounts/password_proof.hpp"
#include "core/signin/gate.hpp"
#include "core/signin/store_link.hpp"

namespace aza::signin {

enum class FirstFactor { password, invitation, pin };
enum class SecondFactor { none, totp, backup_code };

/// A person signed in at this terminal. It holds no password and no key.
struct Session {
    static constexpr std::chrono::hours lifetime{12};

    Time full_sign_in;
    std::optional<Time> backup_code_used;
    bool locked = false;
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
    Attempts password_attempts;

    [[nodiscard]] const std::string& id() const { return profile.person.id; }
    [[nodiscard]] bool holds_for(const std::optional<Account>& account) const;
    [[nodiscard]] bool expired(Time now) const;
    void follow(const Account& account, const std::string& terminal);
};

/// A sign-in or a change that is under way.
struct Step {
    enum class Goal { sign_in, unlock, change };
    enum class Awaits { nothing, code, enrollment_code, saved_codes, new_password, new_pin, badge };

    Goal goal = Goal::sign_in;
    Change change = Change::password;
    Awaits awaits = Awaits::nothing;

    Person person;
    /// The account's counters when the step began.
    std::int64_t revocations = 0;
    std::int64_t credential_changes = 0;

    /// The hash of the invitation being redeemed, if any.
    std::string invitation;
    std::optional<PasswordProof> proof;
    SecondFactor second_factor = SecondFactor::none;

    // Nothing of these is stored before the person has saved the backup codes.
    std::optional<otp::Authenticator> new_authenticator;
    std::vector<Time> confirming_steps;
    std::vector<Secret> new_backup_hashes;

    [[nodiscard]] FirstFactor first_factor() const {
        return invitation.empty() ? FirstFactor::password : FirstFactor::invitation;
    }
    void bind(const Account& account) {
        person = account.person;
        revocations = account.revocations;
        credential_changes = account.credential_changes;
    }
    [[nodiscard]] bool holds_for(const std::optional<Account>& account, Time now) const;
    [[nodiscard]] AuditEvent event(std::string outcome) const;
};

struct Desk {
    Site& site;
    Policy policy;
    Gate::Use use;
    StoreLink store;
    std::optional<Session> session;
    std::optional<Step> step;

    [[nodiscard]] bool awaits(Step::Awaits what) const { return step && step->awaits == what; }
    [[nodiscard]] bool open_session() const { return session && !session->locked; }
};

/// As in the audit log.
std::string method_name(FirstFactor first, SecondFactor second);

/// True when `now` is less than `span` after `start`. A clock set back by more than a minute ends the span.
constexpr bool within(Time start, Seconds span, Time now) {
    return now >= start - std::chrono::minutes{1} && now < start + span;
}

}  // namespace aza::signin
