#include "core/signin/flow.hpp"

#include "core/accounts/records.hpp"
#include "core/otp/backup_codes.hpp"
#include "core/otp/base32.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/audit_details.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/own_authenticators.hpp"
#include "core/signin/quick_return.hpp"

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
    const bool additional = authentication.claim.wants(Change::add_phone);
    otp::Authenticator authenticator = otp::new_authenticator();
    const std::string label = otp::entry_label(account.person.id, earlier + 1, update.ledger.now());
    NeedEnrollment offer{otp::to_base32(authenticator.secret),
                         otp::enrollment_uri(authenticator, update.state.policy.issuer, label), label,
                         earlier == 0 || additional        ? OldEntry::none
                         : account.listed_phones().empty() ? OldEntry::obsolete
                                                           : OldEntry::still_needed,
                         additional};
    update.next = step::EnrollmentCode{authentication, std::move(authenticator)};
    return offer;
}

Reply offer_backup_codes(AccountUpdate& update, const Authentication& authentication,
                         std::optional<NewAuthenticator> enrolled) {
    ShowBackupCodes shown{otp::new_backup_codes()};
    update.next = step::SavedCodes{authentication, otp::backup_code_hashes(shown.codes), std::move(enrolled)};
    return shown;
}

/// Imported backup codes are as weak as their file, so they go when a token joins the imported phone.
bool keeps_backup_codes(const Account& account, const Claim& claim) {
    return (claim.wants(Change::add_phone) || claim.wants(Change::add_token)) && !account.renewal_advised;
}

Reply record_change(AccountUpdate& update, const Authentication& authentication, std::string detail = {}) {
    Session& session = *update.sessions.find(update.account.person.id);
    if (session.credential_changes == authentication.claim.credential_changes) {
        session.credential_changes = update.account.credential_changes;
    }
    AuditEvent event = authentication.event("done");
    event.detail =
        skips_second_factor(update.state.policy, update.account) ? audit_detail::skipped : std::move(detail);
    update.ledger.audit(std::move(event));
    return Changed{update.account.profile()};
}

Reply remove_unwanted(AccountUpdate& update, const Authentication& authentication) {
    const AuthenticatorInfo& unwanted = authentication.claim.unwanted;
    // An administrator may have removed a token since the password was given, and made this one the last.
    if (!change_allowed(update.state.policy, update.account.profile(), Change::remove_authenticator) ||
        !remove_authenticator(update, unwanted)) {
        return lose_step(update, authentication);
    }
    return record_change(update, authentication, (unwanted.is_token() ? "token " : "phone ") + unwanted.name);
}

/// The next of PIN and badge that the account lacks.
Reply continue_offer(AccountUpdate& update, Authentication authentication) {
    const Account& account = update.account;
    if (account.pin.empty()) {
        authentication.offered = Change::pin;
        update.next = step::NewPin{std::move(authentication)};
        return NeedNewPin{.offered = true};
    }
    if (account.badge.empty()) {
        authentication.offered = Change::badge;
        update.next = step::Badge{std::move(authentication)};
        return NeedBadge{.offered = true};
    }
    return end_offer(update, authentication);
}

Reply open_administration(AccountUpdate& update, const Authentication& authentication) {
    const Account& account = update.account;
    // The role may have gone since the password was given.
    if (authentication.second_factor == SecondFactor::none || !account.can_administer()) {
        return lose_step(update, authentication);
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
    if (change == Change::remove_authenticator) {
        return remove_unwanted(update, authentication);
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
        case Change::add_token:
            update.next = step::TokenClaim{authentication};
            return NeedEnrollment{.additional = keeps_backup_codes(account, authentication.claim),
                                  .token_only = true};
        default: return offer_enrollment(update, authentication);
    }
}

void spend_invitation(AccountUpdate& update, Claim& claim) {
    auto* invitation = std::get_if<goal::RedeemInvitation>(&claim.goal);
    if (invitation == nullptr || std::exchange(invitation->spent, true)) {
        return;
    }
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
            return NeedCode{update.account.person, update.account.authenticators()};
        }
        authentication.second_factor = SecondFactor::backup_code;
    }
    return after_factors(update, authentication);
}

Reply after_factors(AccountUpdate& update, Authentication& authentication) {
    Claim& claim = authentication.claim;
    if (const auto* change = std::get_if<Change>(&claim.goal)) {
        return start_change(update, authentication, *change);
    }
    const Policy& policy = update.state.policy;
    const Account& account = update.account;
    // An active account lacks an authenticator when no reading of its imported secret fits, or when an
    // administrator has removed its token.
    const bool wants_authenticator = policy.two_factor_required || account.must_enroll || account.totp_active;
    if (policy.two_factor_enabled && wants_authenticator && update.vault().authenticators.empty() &&
        account.tokens.empty()) {
        update.ledger.audit(authentication.event("enrollment_needed"));
        return offer_enrollment(update, authentication);
    }
    spend_invitation(update, claim);
    update.reseal = update.proof;
    return admit(update, claim.first_factor(), authentication.second_factor);
}

Reply after_new_authenticator(AccountUpdate& update, Authentication& authentication, NewAuthenticator added) {
    if (!keeps_backup_codes(update.account, authentication.claim)) {
        return offer_backup_codes(update, authentication, std::move(added));
    }
    if (!add_authenticator(update, added, false)) {
        return lose_step(update, authentication);
    }
    ++update.account.credential_changes;
    return finish_change(update, authentication);
}

Reply after_saved_codes(AccountUpdate& update, Authentication& authentication, QuickReturnOffer offer) {
    Claim& claim = authentication.claim;
    if (claim.is<Change>()) {
        record_change(update, authentication);
    } else {
        update.ledger.audit({update.account.person.id, "enroll", "totp", "done", {}});
        spend_invitation(update, claim);
    }
    authentication.second_factor = SecondFactor::totp;
    // The offer rests on this step alone, and leaves nothing in the session that a lock would have to end.
    if (offer == QuickReturnOffer::wanted && quick_return_offered(update.state.policy) &&
        (!claim.is<Change>() || claim.wants(Change::enable_2fa))) {
        claim.bind(update.account);
        return continue_offer(update, authentication);
    }
    return end_offer(update, authentication);
}

Reply end_offer(AccountUpdate& update, Authentication& authentication) {
    authentication.offered.reset();
    if (authentication.claim.is<Change>()) {
        return Changed{update.account.profile()};
    }
    return after_factors(update, authentication);
}

Reply finish_change(AccountUpdate& update, const Authentication& authentication) {
    if (!authentication.offered) {
        return record_change(update, authentication);
    }
    update.ledger.audit(authentication.event("done"));
    if (authentication.claim.is<Change>()) {
        // No sign-in follows that would start quick return, and both factors have just been shown.
        update.account.quick_return = {update.ledger.now()};
    }
    return continue_offer(update, authentication);
}

Reply lose_step(AccountUpdate& update, const Authentication& authentication) {
    update.ledger.audit(authentication.event("account_changed"));
    return Denial{Reason::account_changed};
}

}  // namespace aza::signin
