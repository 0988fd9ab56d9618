#include "core/signin/changes.hpp"

#include "core/accounts/directory.hpp"
#include "core/accounts/password_rules.hpp"
#include "core/accounts/records.hpp"
#include "core/signin/flow.hpp"
#include "core/signin/quick_return.hpp"

namespace aza::signin {

Reply take_changed_password(TerminalState& state, const step::NewPassword& step, const Secret& password) {
    if (const auto objection =
            password_objection(password, step.authentication.claim.person, state.policy.issuer)) {
        return Denial{*objection};
    }
    const PasswordProof chosen = PasswordProof::chosen(state.site.key(), password, state.policy.cost);
    return update_account(state, step.authentication,
                          [&](AccountUpdate& update, Authentication& authentication) {
                              update.reseal = &chosen;
                              update.account.quick_return = {};
                              ++update.account.credential_changes;
                              return finish_change(update, authentication);
                          });
}

Reply edit_person(TerminalState& state, Session& session, Person person) {
    person.id = session.user_id();
    try {
        person = checked_person(person);
    } catch (const BadInput&) {
        return Denial{Reason::invalid_name};
    }
    const std::optional<Profile> profile = state.store.write([&](Ledger& ledger) -> std::optional<Profile> {
        std::optional<Account> account = records::account(ledger, session.user_id());
        if (!session.holds_for(account)) {
            return std::nullopt;
        }
        account->person = person;
        records::save(ledger, *account);
        ledger.audit({person.id, "profile_edit", "session", "done", {}});
        return account->profile();
    });
    if (!profile) {
        session.revoked = true;
        return Denial{Reason::account_changed};
    }
    session.profile = *profile;
    return Changed{*profile};
}

}  // namespace aza::signin

namespace aza {

bool change_allowed(const Policy& policy, const Profile& profile, Change change) {
    const bool active = policy.two_factor_enabled && profile.totp_active;
    switch (change) {
        case Change::password: return true;
        case Change::enable_2fa: return policy.two_factor_enabled && !profile.totp_active;
        case Change::disable_2fa: return active && !policy.two_factor_required;
        case Change::new_phone:
        case Change::new_backup_codes: return active;
        case Change::pin: return active && signin::quick_return_offered(policy);
        case Change::badge: return signin::quick_return_offered(policy);
        case Change::remove_badge: return profile.has_badge;
    }
    return false;
}

}  // namespace aza
