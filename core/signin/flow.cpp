#include "core/signin/flow.hpp"

#include "core/accounts/records.hpp"
#include "core/otp/backup_codes.hpp"
#include "core/otp/base32.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/audit_details.hpp"
#include "core/signin/clock_check.hpp"

namespace aza::signin {
namespace {

constexpr Seconds backup_code_counts_for{300};

/// Whoever lost the phone may have spent the last code to get here. Any other change needs a code of its own.
bool recent_backup_code_counts(const AccountUpdate& update, const Claim& claim) {
    const auto* change = std::get_if<Change>(&claim.goal);
    if (change == nullptr || (*change != Change::new_phone && *change != Change::new_backup_codes)) {
        return false;
    }
    const Session& session = *update.sessions.find(claim.person.id);
    return session.backup_code_used &&
           within(*session.backup_code_used, backup_code_counts_for, update.ledger.now()) &&
           session.credential_changes == update.account.credential_changes;
}

Reply offer_enrollment(AccountUpdate& update, const Authentication& authentication) {
    using OldEntry = NeedEnrollment::OldEntry;
    const Account& account = update.account;
    const int earlier = account.earlier_enrollments();
    otp::Authenticator authenticator = otp::new_authenticator();
    const std::string label = otp::entry_label(account.person.id, earlier + 1, update.ledger.now());
    NeedEnrollment offer{otp::to_base32(authenticator.secret),
                         otp::enrollment_uri(authenticator, update.state.policy.issuer, label), label,
                         earlier == 0          ? OldEntry::none
                         : account.totp_active ? OldEntry::still_needed
                                               : OldEntry::obsolete};
    update.next = step::EnrollmentCode{authentication, std::move(authenticator)};
    return offer;
}

void drop_second_factor(AccountUpdate& update) {
    update.vault() = {};
    update.reseal = update.proof;
    Account& account = update.account;
    account.enrollments = account.earlier_enrollments();
    account.totp_active = account.renewal_advised = false;
    account.backup_codes_left = 0;
    account.pin.clear();
    account.quick_return = {};
    ++account.credential_changes;
}

Reply open_administration(AccountUpdate& update, const Authentication& authentication) {
    const Account& account = update.account;
    // The role may have gone since the password was given.
    if (authentication.second_factor == SecondFactor::none || !account.can_administer()) {
        update.ledger.audit(authentication.event("account_changed"));
        return Denial{Reason::account_changed};
    }
    const Time now = update.ledger.now();
    update.sessions.find(account.person.id)->administration = {now, now, account.credential_changes};
    update.ledger.audit(authentication.event("granted"));
    return Changed{account.profile()};
}

Reply start_change(AccountUpdate& update, const Authentication& authentication, Change change) {
    Account& account = update.account;
    if (change == Change::administration) {
        return open_administration(update, authentication);
    }
    if (change == Change::disable_2fa) {
        drop_second_factor(update);
        return finish_change(update, authentication);
    }
    if (change == Change::remove_badge) {
        records::repoint(update.ledger, records::by_badge, account.badge, {}, account.person.id);
        return finish_change(update, authentication);
    }
    update.ledger.audit(authentication.event("begun"));
    switch (change) {
        case Change::password:
            update.next = step::NewPassword{authentication};
            return NeedNewPassword{account.person};
        case Change::pin: update.next = step::NewPin{authentication}; return NeedNewPin{};
        case Change::badge: update.next = step::Badge{authentication}; return NeedBadge{};
        case Change::new_backup_codes: return offer_backup_codes(update, authentication, std::nullopt);
        default: return offer_enrollment(update, authentication);
    }
}

void spend_invitation(AccountUpdate& update) {
    Account& account = update.account;
    records::repoint(update.ledger, records::by_invitation, account.invitation, {}, account.person.id);
    account.invitation_expires.reset();
    account.password_attempts.clear();
    ++account.credential_changes;
}

}  // namespace

Reply after_password(AccountUpdate& update, Authentication& authentication) {
    if (authentication.claim.is<goal::Unlock>()) {
        return readmit(update);
    }
    // Before a code is spent. Any other sign-in drops this step, so a place that is free now stays free.
    if (!has_place(update.state, update.account.person.id)) {
        update.ledger.audit(authentication.event("no_place"));
        return Denial{Reason::no_place};
    }
    if (update.state.policy.two_factor_enabled && update.account.totp_active) {
        if (!recent_backup_code_counts(update, authentication.claim)) {
            update.ledger.audit(authentication.event("code_needed"));
            update.next = step::Code{authentication};
            return NeedCode{update.account.person};
        }
        authentication.second_factor = SecondFactor::backup_code;
    }
    return after_factors(update, authentication);
}

Reply after_factors(AccountUpdate& update, Authentication& authentication) {
    const Claim& claim = authentication.claim;
    if (const auto* change = std::get_if<Change>(&claim.goal)) {
        return start_change(update, authentication, *change);
    }
    const Policy& policy = update.state.policy;
    const Account& account = update.account;
    // An active account lacks an authenticator when no reading of its imported secret fits.
    const bool wants_authenticator = policy.two_factor_required || account.must_enroll || account.totp_active;
    if (policy.two_factor_enabled && wants_authenticator && update.vault().authenticators.empty()) {
        update.ledger.audit(authentication.event("enrollment_needed"));
        return offer_enrollment(update, authentication);
    }
    if (claim.is<goal::RedeemInvitation>()) {
        spend_invitation(update);
    }
    update.reseal = update.proof;
    return admit(update, claim.first_factor(), authentication.second_factor);
}

Reply offer_backup_codes(AccountUpdate& update, const Authentication& authentication,
                         std::optional<step::SavedCodes::NewPhone> new_phone) {
    ShowBackupCodes shown{otp::new_backup_codes()};
    update.next =
        step::SavedCodes{authentication, otp::backup_code_hashes(shown.codes), std::move(new_phone)};
    return shown;
}

Reply after_saved_codes(AccountUpdate& update, Authentication& authentication) {
    if (authentication.claim.is<Change>()) {
        return finish_change(update, authentication);
    }
    update.ledger.audit({update.account.person.id, "enroll", "totp", "done", {}});
    authentication.second_factor = SecondFactor::totp;
    return after_factors(update, authentication);
}

Reply finish_change(AccountUpdate& update, const Authentication& authentication) {
    Session& session = *update.sessions.find(update.account.person.id);
    if (session.credential_changes == authentication.claim.credential_changes) {
        session.credential_changes = update.account.credential_changes;
    }
    AuditEvent event = authentication.event("done");
    event.detail = skips_second_factor(update.state.policy, update.account) ? audit_detail::skipped : "";
    update.ledger.audit(std::move(event));
    return Changed{update.account.profile()};
}

}  // namespace aza::signin
