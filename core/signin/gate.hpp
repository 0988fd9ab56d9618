// Guarantee: a Grant is returned only after the factors that the policy demands were checked, and the used
// step, the spent code and the audit entry were committed. The one exception is unlocking during an outage.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "core/config/settings.hpp"
#include "core/signin/reply.hpp"

namespace aza {

class Site;

/// What asks again for the password and, where 2FA is active, a code.
enum class Change {
    password,
    enable_2fa,
    disable_2fa,
    new_phone,
    new_backup_codes,
    pin,
    badge,
    remove_badge
};

/// Whether the gate would begin this change, so that a program need offer no other.
bool change_allowed(const Policy& policy, const Profile& profile, Change change);

/// One terminal's conversation with whoever stands before it: at most one session, and one step under way.
/// It holds all the authority, so a program may call anything at any time. A Fault leaves the step as it was.
class Gate {
public:
    /// A script's sign-in opens no session, adds no tile, starts no quick return and locks no terminal.
    enum class Use { window, script };

    /// `local_clock` times the limits while the store cannot be reached.
    Gate(Site& site, Policy policy, Clock local_clock, Use use = Use::window);
    ~Gate();

    // These begin a sign-in, dropping any step under way. A locked session stays until they end in a grant.

    /// Only on a store that never held an account. Goes on as after a right password.
    Reply first_account(const Person& person, const Secret& password);
    /// The name is a Secret because people type passwords into that field.
    Reply password(const Secret& name, const Secret& password);
    Reply invitation(const Secret& code);
    Reply pin(std::string_view user_id, const Secret& pin);

    // These answer the step that the last reply asked for.

    /// A TOTP or backup code; while enrolling, a code of the new secret.
    Reply code(const Secret& code);
    Reply confirm_backup_codes();
    Reply new_password(const Secret& password);
    Reply new_pin(const Secret& pin);
    Reply link_badge(const Secret& badge);
    /// Drops the step under way, with its secrets. Never throws.
    void cancel();

    // These need a session that is not locked.

    Reply begin_change(Change change, const Secret& password);
    /// Takes name, specialty and clinic; the id stays.
    Reply edit_profile(const Person& person);

    // Locking and leaving always take effect, and never throw: what the store misses is noted locally.

    enum class LockCause { button, idle };
    enum class Departure { sign_out, timeout, app_ended, end_of_shift };
    void lock(LockCause cause);
    /// `end_of_shift` also ends quick return.
    void sign_out(Departure departure);
    /// Ends the session only if it is locked, and lets the sign-in of whoever is taking over go on.
    void dismiss_locked(Departure departure);
    /// The owner's password, for a locked session. During an outage the vault kept from the sign-in checks
    /// it.
    Reply unlock(const Secret& password);

    // These cost no attempt and leave the step under way alone.

    /// Nothing for an unknown badge, or when quick return is off. Never throws: during an outage it knows
    /// only the session owner's badge.
    std::optional<Identified> identify_badge(const Secret& badge);
    /// Nothing for an unknown or disabled user.
    std::optional<Identified> identify_user(std::string_view user_id);
    Lobby lobby();
    /// To be called about once a second. It also delivers what was noted during an outage.
    Standing watch();
    /// The last call on the store found it unreachable, also where that call threw nothing.
    [[nodiscard]] bool outage() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace aza
