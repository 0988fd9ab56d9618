// Everything that decides a sign-in is in this one record, under one MAC: removing any other record from the
// database cannot lift a limit, revive a code or drop a factor.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/accounts/attempts.hpp"
#include "core/accounts/person.hpp"
#include "core/accounts/vault.hpp"
#include "core/otp/used_steps.hpp"
#include "core/signin/reply.hpp"

namespace aza {

struct QuickReturn {
    /// The sign-in with both factors that began it; nothing once it has ended.
    std::optional<Time> since;
    int wrong_in_a_row = 0;
    int wrong_in_all = 0;
    /// Lines that may have been a badge. They count towards neither of the above.
    int wrong_from_reader = 0;
};

struct Account {
    static constexpr int wrong_codes_until_locked = 100;
    static constexpr std::size_t used_steps_kept = otp::used_steps_kept;
    static constexpr std::size_t signed_out_kept = 64;

    Person person;
    Time created;
    /// A JSON object: what an imported profile held beside the known fields.
    std::string other_fields = "{}";
    bool disabled = false;
    /// Only the id is left, so that it is never given out again.
    bool removed = false;

    /// Counts disabling, resets and removal; a session ends when it moves.
    std::int64_t revocations = 0;
    /// Counts changes of password, authenticators and backup codes; a step under way ends when it moves.
    std::int64_t credential_changes = 0;
    /// Counts sign-ins and unlocks; a session locks when it moves.
    std::int64_t arrivals = 0;

    /// Nothing while the person is invited.
    std::optional<SealedVault> vault;
    bool totp_active = false;
    int backup_codes_left = 0;
    bool renewal_advised = false;
    /// Had 2FA before a reset. Only an enrollment clears this.
    bool must_enroll = false;
    /// Numbers the entries in the phone. Records of release 1.0.0 lack it.
    int enrollments = 0;

    /// Keyed hashes in hex, and empty when there is none.
    std::string invitation;
    std::string pin_salt;
    std::string pin;
    std::string badge;
    std::optional<Time> invitation_expires;
    bool was_reset = false;

    /// By terminal, and apart for lines that may have come from its badge reader.
    std::map<std::string, Attempts> password_attempts;
    Attempts code_attempts;
    int wrong_codes_in_a_row = 0;
    /// Those of the one phone, until `phones` is set.
    std::vector<Time> used_steps;
    QuickReturn quick_return;
    Recap recap;

    Role role = Role::staff;
    Preferences preferences;
    /// The ids of the sign-ins that an administrator ended last; their sessions end on seeing them here.
    std::vector<std::string> signed_out;

    /// Release 1.0.0 and imports know one phone, which `totp_active` stands for while this is not set.
    std::optional<std::vector<EnrolledPhone>> phones;
    std::vector<HeldToken> tokens;

    [[nodiscard]] bool usable() const { return !disabled && !removed; }
    [[nodiscard]] bool locked() const { return wrong_codes_in_a_row >= wrong_codes_until_locked; }
    [[nodiscard]] bool can_administer() const {
        return role == Role::admin && usable() && !locked() && vault && totp_active;
    }
    [[nodiscard]] bool was_signed_out(const std::string& sign_in_id) const {
        return std::find(signed_out.begin(), signed_out.end(), sign_in_id) != signed_out.end();
    }
    void mark_signed_out(const std::string& sign_in_id) {
        if (signed_out.size() >= signed_out_kept) {
            signed_out.erase(signed_out.begin());
        }
        signed_out.push_back(sign_in_id);
    }
    [[nodiscard]] bool legacy() const { return vault && vault->lock.legacy(); }
    [[nodiscard]] int earlier_enrollments() const {
        return std::max(enrollments, !phones && (totp_active || must_enroll || !used_steps.empty()) ? 1 : 0);
    }
    [[nodiscard]] std::vector<EnrolledPhone> listed_phones() const;
    std::vector<EnrolledPhone>& edit_phones();
    [[nodiscard]] bool holds_token(std::string_view serial) const;
    /// Only from this record. See records::free_token.
    void drop_token(std::string_view serial);
    /// The phones in their order, and then the tokens.
    [[nodiscard]] std::vector<AuthenticatorInfo> authenticators() const;
    [[nodiscard]] Profile profile() const {
        return {person,         totp_active, backup_codes_left, renewal_advised, !pin.empty(),
                !badge.empty(), role,        preferences,       authenticators()};
    }
};

}  // namespace aza
