#include "core/signin/changes.hpp"

#include "core/accounts/directory.hpp"
#include "core/accounts/password_rules.hpp"
#include "core/accounts/records.hpp"
#include "core/signin/flow.hpp"
#include "core/signin/quick_return.hpp"

namespace aza::signin {
namespace {

/// For what takes no password.
Reply change_own_account(TerminalState& state, Session& session,
                         const std::function<void(Ledger&, Account&)>& change) {
    const std::optional<Profile> profile = state.store.write([&](Ledger& ledger) -> std::optional<Profile> {
        std::optional<Account> account = records::account(ledger, session.user_id());
        if (!account || !session.holds_for(account)) {
            return std::nullopt;
        }
        change(ledger, *account);
        records::save(ledger, *account);
        return account->profile();
    });
    if (!profile) {
        session.revoked = true;
        return Denial{Reason::account_changed};
    }
    session.profile = *profile;
    return Changed{*profile};
}

}  // namespace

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
    try {
        person = checked_person({session.user_id(), person.name, person.specialty, person.clinic});
    } catch (const BadInput&) {
        return Denial{Reason::invalid_name};
    }
    return change_own_account(state, session, [&](Ledger& ledger, Account& account) {
        account.person.name = person.name;
        account.person.specialty = person.specialty;
        account.person.clinic = person.clinic;
        records::count_people_change(ledger);
        ledger.audit({person.id, "profile_edit", "session", "done", {}});
    });
}

Reply store_preferences(TerminalState& state, Session& session, const Preferences& preferences) {
    return change_own_account(state, session,
                              [&](Ledger&, Account& account) { account.preferences = preferences; });
}

}  // namespace aza::signin

namespace aza {

bool change_allowed(const Policy& policy, const Profile& profile, Change change) {
    const bool active = policy.two_factor_enabled && profile.totp_active;
    const std::vector<AuthenticatorInfo>& held = profile.authenticators;
    const bool room = held.size() < most_authenticators;
    switch (change) {
        case Change::password: return true;
        case Change::enable_2fa: return policy.two_factor_enabled && !profile.totp_active;
        case Change::disable_2fa: return active && !policy.two_factor_required;
        // The phones come first in the list, and give way to the new one.
        case Change::new_phone: return active && (room || !held.front().is_token());
        // An imported secret may still be in several readings, and is to be replaced anyway.
        case Change::add_phone: return active && room && !profile.renewal_advised;
        case Change::add_token: return active && room;
        case Change::remove_authenticator:
            return active && held.size() > (policy.two_factor_required ? 1U : 0U);
        case Change::new_backup_codes: return active;
        case Change::pin: return active && signin::quick_return_offered(policy);
        case Change::badge: return signin::quick_return_offered(policy);
        case Change::remove_badge: return profile.has_badge;
        case Change::administration: return active && profile.role == Role::admin;
    }
    return false;
}

}  // namespace aza
