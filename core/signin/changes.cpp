// What a signed-in person changes in the profile.
#include "core/accounts/directory.hpp"
#include "core/accounts/records.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

void drop_second_factor(Revision& revision) {
    revision.vault() = {};
    Account& account = revision.account;
    account.totp_active = account.renewal_advised = false;
    account.backup_codes_left = 0;
    account.pin.clear();
    account.quick_return = {};
    ++account.credential_changes;
}

}  // namespace

Reply start_change(Revision& revision, Step& step) {
    if (step.change == Change::disable_2fa) {
        drop_second_factor(revision);
        revision.reseal = &step.proof.value();
        return finish_change(revision, step);
    }
    if (step.change == Change::remove_badge) {
        records::repoint(revision.ledger, records::by_badge, revision.account.badge, {}, step.person.id);
        return finish_change(revision, step);
    }
    revision.ledger.audit(step.event("begun"));
    switch (step.change) {
        case Change::password: return NeedNewPassword{revision.account.person};
        case Change::new_backup_codes: return offer_backup_codes(step);
        case Change::pin: return NeedNewPin{};
        case Change::badge: return NeedBadge{};
        default: return offer_enrollment(revision.desk.policy, step);
    }
}

Reply finish_change(Revision& revision, const Step& step) {
    Session& session = revision.session.emplace(revision.desk.session.value());
    if (session.credential_changes == step.credential_changes) {
        session.credential_changes = revision.account.credential_changes;
    }
    AuditEvent event = step.event("done");
    event.detail = skips_second_factor(revision.desk.policy, revision.account) ? skipped_detail : "";
    revision.ledger.audit(std::move(event));
    return Changed{revision.account.profile()};
}

Reply take_changed_password(Desk& desk, const Secret& password) {
    Step& step = desk.step.value();
    const PasswordProof chosen = PasswordProof::chosen(desk.site.key(), password, desk.policy.cost);
    return revise(desk, step, [&](Revision& revision) {
        revision.reseal = &chosen;
        revision.account.quick_return = {};
        ++revision.account.credential_changes;
        return finish_change(revision, step);
    });
}

Reply edit_person(Desk& desk, Person person) {
    Session& session = desk.session.value();
    person.id = session.id();
    try {
        person = checked_person(person);
    } catch (const BadInput&) {
        return Denial{Reason::invalid_name};
    }
    const std::optional<Profile> profile = desk.store.write([&](Ledger& ledger) -> std::optional<Profile> {
        std::optional<Account> account = records::account(ledger, session.id());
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
