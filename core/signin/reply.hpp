// What the gate answers. None of it is screen text: the programs choose the words.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/accounts/authenticators.hpp"
#include "core/accounts/person.hpp"
#include "core/accounts/preferences.hpp"
#include "core/base/time.hpp"
#include "core/crypto/secret.hpp"

namespace aza {

/// Unless noted, the same step may be tried again.
enum class Reason {
    /// Also for an unknown, disabled or still invited user.
    wrong_password,
    wrong_code,
    /// A TOTP step that was used before: wait for the next code.
    code_already_used,
    /// Too many failures; `wait` says for how long.
    limited,
    /// 100 wrong codes in a row: needs an administrator.
    account_locked,
    /// The store's clock is before this program was written, so TOTP cannot work. Backup codes do.
    terminal_clock_wrong,
    /// Only while enrolling; `clock_offset` says by how much.
    phone_clock_wrong,
    /// Disabled, reset or changed elsewhere in mid-step. The step has ended.
    account_changed,
    /// No such step is under way, or the policy forbids it.
    not_allowed,
    /// 12 hours have passed: unlocking takes a full sign-in.
    session_expired,
    password_too_short,
    password_too_long,
    password_common,
    /// Made of the person's or the practice's name.
    password_personal,
    /// A sequence, a repeat, a date or a row of keys.
    password_pattern,
    invalid_user_id,
    invalid_name,
    /// Also for one that has expired or was revoked.
    wrong_invitation,
    /// `tries_left` says how many more may follow.
    wrong_pin,
    quick_return_ended,
    /// Not six digits, or easy to guess.
    pin_trivial,
    badge_invalid,
    badge_taken,
    /// A line that may have come from a badge reader was no password or PIN. It never has a `wait`.
    badge_not_linked,
    /// Every place is taken, and one more: a session must end before another person signs in.
    no_place,
    /// No token has that serial.
    token_unknown,
    token_taken,
};

struct Denial {
    Reason reason;
    /// Above zero when the next attempt will be refused for that long, whatever the reason of this one.
    Seconds wait{0};
    /// Positive when the phone is ahead.
    Seconds clock_offset{0};
    int tries_left = 0;
};

/// What the signed-in person sees of their own account.
struct Profile {
    Person person;
    bool totp_active = false;
    int backup_codes_left = 0;
    /// The secret or the codes still come from the desktop app's file, of which weak copies may exist.
    bool renewal_advised = false;
    bool has_pin = false;
    bool has_badge = false;
    Role role = Role::staff;
    Preferences preferences;
    std::vector<AuthenticatorInfo> authenticators;
};

/// What happened to the account since its owner last signed in.
struct Recap {
    struct AdminAction {
        enum class Kind { disabled, enabled, unlocked, reset };
        Kind kind;
        Time time;
    };
    std::optional<Time> last_sign_in;
    std::string last_terminal;
    int failed_attempts = 0;
    std::vector<AdminAction> admin_actions;
};

/// Proof that a sign-in or an unlock passed and was recorded. Only the gate can make one.
class Grant {
public:
    struct Terms {
        Profile profile;
        Recap recap;
        /// As in the audit log.
        std::string method;
        /// The signed JWT. Empty when resumed.
        Secret ticket;
        /// The person who was signed in here already, whose application carries on.
        bool resumed = false;
        /// The `jti` of the session's first ticket. Empty for a script.
        std::string session_id;
        /// There is one session more than places. Next: Gate::take_over, or sign out with `no_place`.
        bool over_limit = false;
    };

    [[nodiscard]] const Terms& terms() const { return terms_; }

private:
    friend class GrantIssuer;
    explicit Grant(Terms terms) : terms_(std::move(terms)) {}

    Terms terms_;
};

/// Next: Gate::code.
struct NeedCode {
    Person person;
    std::vector<AuthenticatorInfo> authenticators;
};

/// Next: Gate::code, with a code of this new secret, or else Gate::claim_token.
struct NeedEnrollment {
    /// 32 Base32 characters.
    Secret secret;
    Secret uri;
    /// The name that the app shows for the new entry, after the issuer.
    std::string label;
    /// Whether the phone may hold an earlier entry, and when that can be deleted.
    enum class OldEntry {
        none,
        /// It works until the new backup codes are confirmed, and must stay until then.
        still_needed,
        /// After a reset, or after 2FA was off. It can go at once.
        obsolete,
    };
    OldEntry old_entry = OldEntry::none;
    /// It joins the other authenticators, and the backup codes stay as they are.
    bool additional = false;
    /// After Change::add_token there is no secret, and only Gate::claim_token answers.
    bool token_only = false;
};

/// Next: Gate::confirm_backup_codes. Nothing has changed in the account yet.
struct ShowBackupCodes {
    std::vector<Secret> codes;
};

/// Next: Gate::new_password.
struct NeedNewPassword {
    Person person;
};

/// Next: Gate::new_pin.
struct NeedNewPin {
    /// Nobody asked for this step, and Gate::decline_offer passes it by.
    bool offered = false;
};

/// Next: Gate::link_badge.
struct NeedBadge {
    bool offered = false;
};

/// A change in the profile is stored, or administration is open.
struct Changed {
    Profile profile;
};

using Reply = std::variant<Denial, Grant, NeedCode, NeedEnrollment, ShowBackupCodes, NeedNewPassword,
                           NeedNewPin, NeedBadge, Changed>;

/// Someone named by their tile or badge. It proves nothing.
struct Identified {
    Person person;
    /// A PIN will be accepted.
    bool quick_return = false;
};

/// What the sign-in screen needs to know.
struct Lobby {
    bool never_held_account = false;
    /// This terminal's last six users, newest first; none when the policy hides them.
    std::vector<Person> recent_users;
};

/// The answer to the regular question "does everything still hold?".
struct Standing {
    enum class Session {
        none,
        valid,
        /// Disabled, reset or removed. The gate has ended the session.
        revoked,
        /// The person signed in or unlocked at another terminal. The gate has locked the session.
        moved,
        /// By an administrator. The gate has ended the session.
        signed_out,
    };
    struct Open {
        std::string user_id;
        Session session = Session::none;
        bool locked = false;
        bool quick_return = false;
        bool expired = false;
        /// The account's record is damaged, so the session can be ended but not unlocked.
        bool unreadable = false;
    };

    /// This, `quick_return` and `expired` are about the session last in use.
    Session session = Session::none;
    Time now;
    bool clock_wrong = false;
    /// The signed-in person's PIN will be accepted.
    bool quick_return = false;
    /// The session is too old to be unlocked by password.
    bool expired = false;
    /// Every session, the longest unused first. One that was revoked or signed out is listed this once.
    std::vector<Open> sessions;
    /// Administration is open. Asking does not keep it so.
    bool administration = false;
};

}  // namespace aza
