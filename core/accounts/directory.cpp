#include "core/accounts/directory.hpp"

#include <set>

#include "core/accounts/invitation_code.hpp"
#include "core/accounts/password_rules.hpp"
#include "core/accounts/records.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/bcrypt.hpp"
#include "core/crypto/unicode.hpp"
#include "core/otp/backup_codes.hpp"

namespace aza {
namespace {

using AdminKind = Recap::AdminAction::Kind;

constexpr std::chrono::days invitation_lifetime{7};
constexpr std::chrono::hours reset_invitation_lifetime{24};
constexpr std::size_t admin_actions_kept = 20;

AccountSummary::State state_of(const Account& account, Time now) {
    using enum AccountSummary::State;
    if (account.disabled) {
        return disabled;
    }
    if (account.locked()) {
        return locked;
    }
    if (!account.vault) {
        return account.invitation_expires > now ? invited : needs_invitation;
    }
    return account.legacy() ? imported : active;
}

std::optional<Refusal> conflict_over(Ledger& ledger, const std::string& id) {
    const std::optional<Account> account = records::account(ledger, id);
    if (!account) {
        return std::nullopt;
    }
    return account->removed ? Refusal(Refusal::Cause::id_retired,
                                      "the user '" + id + "' was removed, and an id is never given out again")
                            : Refusal(Refusal::Cause::id_taken, "the user '" + id + "' already exists");
}

Account blank_account(Ledger& ledger, const Person& person, Role role = Role::staff) {
    if (const auto conflict = conflict_over(ledger, person.id)) {
        throw Refusal(*conflict);
    }
    return {.person = person, .created = ledger.now(), .role = role};
}

const char* role_word(Role role) {
    return role == Role::admin ? "admin" : "staff";
}

/// Whoever is added as staff gets no detail.
const char* added_as(Role role) {
    return role == Role::admin ? role_word(role) : "";
}

const char* identity_check_word(IdentityCheck check) {
    switch (check) {
        case IdentityCheck::known_in_person: break;
        case IdentityCheck::photo_id: return "photo_id";
        case IdentityCheck::call_back: return "call_back";
    }
    return "known_in_person";
}

void tell_owner(Ledger& ledger, Account& account, AdminKind kind) {
    auto& actions = account.recap.admin_actions;
    if (actions.size() >= admin_actions_kept) {
        // A reset is the one thing that its owner must not miss.
        const auto other = std::find_if(actions.begin(), actions.end(),
                                        [](const auto& action) { return action.kind != AdminKind::reset; });
        actions.erase(other == actions.end() ? actions.begin() : other);
    }
    actions.push_back({kind, ledger.now()});
}

Invitation issue_invitation(Ledger& ledger, const SiteKey& key, Account& account) {
    const Seconds lifetime =
        account.was_reset ? Seconds{reset_invitation_lifetime} : Seconds{invitation_lifetime};
    Invitation invitation{account.person, new_invitation_code(), ledger.now() + lifetime, account.disabled};
    records::repoint(ledger, records::by_invitation, account.invitation,
                     invitation_hash(key, invitation.code), account.person.id);
    account.invitation_expires = invitation.expires;
    return invitation;
}

/// Ends sessions, steps under way, quick return and the invitation.
void revoke_access(Ledger& ledger, Account& account) {
    ++account.revocations;
    account.quick_return = {};
    records::repoint(ledger, records::by_invitation, account.invitation, {}, account.person.id);
    account.invitation_expires.reset();
}

void lift_limits(Account& account) {
    account.password_attempts.clear();
    account.code_attempts = {};
    account.wrong_codes_in_a_row = 0;
}

std::string explain_password(Reason reason) {
    switch (reason) {
        case Reason::password_too_short: return "is too short: it needs at least 8 characters";
        case Reason::password_too_long: return "is too long: it may have at most 256 characters";
        case Reason::password_personal:
            return "is easy to guess: it is made of the person's or the practice's name";
        case Reason::password_common: return "is easy to guess: it is a common password or word";
        default: return "is easy to guess: it is a sequence, a repeat, a date or a row of keys";
    }
}

std::string stated(const std::string& text, const std::string& what) {
    const std::string_view content = crypto::trimmed(text);
    if (content.empty()) {
        throw Refusal(Refusal::Cause::invalid_statement, "a reset must say " + what);
    }
    if (content.size() > 1000 || !crypto::count_characters(content) ||
        content.find('\0') != std::string_view::npos) {
        throw Refusal(Refusal::Cause::invalid_statement,
                      "a reset must say " + what + " in UTF-8 text of at most 1000 bytes");
    }
    return std::string(content);
}

Vault legacy_vault(const LegacyProfile& profile) {
    if (profile.encrypted_secret.size() > 1024 || profile.backup_codes.size() > 1024) {
        throw BadInput("totp_secret_enc or backup_codes is far larger than the desktop app makes it");
    }
    Vault vault{.legacy_password_hash = Secret(profile.password_hash)};
    if (profile.totp_active) {
        vault.legacy_secret = Secret(profile.encrypted_secret);
        for (const std::string& hash : profile.backup_codes) {
            if (!hash.empty() && (hash.size() != 64 || !crypto::from_hex(hash))) {
                throw BadInput("backup_codes holds something that is not a SHA-256 in hex");
            }
            vault.backup_hashes.emplace_back(hash);
        }
    }
    return vault;
}

}  // namespace

void Directory::transact(Store::Access access, const std::function<void(Ledger&)>& work) {
    if (access_ != nullptr) {
        access_->transact(access, work);
    } else if (access == Store::Access::read) {
        site_.read(std::cref(work));
    } else {
        site_.write(std::cref(work));
    }
}

Account Directory::existing_account(Ledger& ledger, std::string_view typed) {
    const std::string id = checked_user_id(typed);
    std::optional<Account> account = records::account(ledger, id);
    if (!account || account->removed) {
        throw Refusal(Refusal::Cause::unknown_user, "there is no user '" + id + "'");
    }
    return std::move(*account);
}

AccountSummary Directory::summary_of(const Account& account, Time now) {
    return {.person = account.person,
            .totp_active = account.totp_active,
            .disabled = account.disabled,
            .locked = account.locked(),
            .legacy = account.legacy(),
            .has_password = account.vault.has_value(),
            .has_pin = !account.pin.empty(),
            .has_badge = !account.badge.empty(),
            .backup_codes_left = account.backup_codes_left,
            .created = account.created,
            .last_sign_in = account.recap.last_sign_in,
            .invitation_expires = account.invitation_expires,
            .other_fields = account.other_fields,
            .role = account.role,
            .state = state_of(account, now),
            .last_terminal = account.recap.last_terminal,
            .authenticators = account.authenticators()};
}

void Directory::audit(Ledger& ledger, const Account& account, const char* action, std::string detail) const {
    if (access_ != nullptr) {
        detail = "by " + access_->administrator() + (detail.empty() ? "" : "; " + detail);
    }
    ledger.audit({account.person.id, action, "admin", "done", std::move(detail)});
}

bool Directory::is_own(const Account& account) const {
    return access_ != nullptr && access_->administrator() == account.person.id;
}

void Directory::require_other_administrator(Ledger& ledger, const Account& leaving) const {
    // Whoever removes someone else was found usable in this very transaction, and remains.
    if (!is_own(leaving)) {
        return;
    }
    bool other = false;
    records::each_sound_account(ledger, [&](const Account& account) {
        other = other || (account.can_administer() && !is_own(account));
    });
    if (!other) {
        throw Refusal(Refusal::Cause::last_administrator, "nobody else could administer");
    }
}

std::vector<AccountSummary> Directory::list() {
    return read([](Ledger& ledger) {
        std::vector<AccountSummary> summaries;
        records::each_account(ledger, [&](const Account& account) {
            if (!account.removed) {
                summaries.push_back(summary_of(account, ledger.now()));
            }
        });
        return summaries;
    });
}

AccountSummary Directory::show(std::string_view id) {
    return read([&](Ledger& ledger) { return summary_of(existing_account(ledger, id), ledger.now()); });
}

std::optional<std::string> Directory::id_conflict(std::string_view id) {
    const auto conflict = read([&](Ledger& ledger) { return conflict_over(ledger, checked_user_id(id)); });
    return conflict ? std::optional<std::string>(conflict->what()) : std::nullopt;
}

bool Directory::sealed_under(std::string_view id, const Secret& bytes) {
    const std::optional<Account> account = read([&](Ledger& ledger) {
        return records::follow(ledger, records::by_name, records::name_hash(site_.key(), id));
    });
    if (!account || !account->vault || account->vault->lock.legacy()) {
        VaultKey::fresh(site_.key(), bytes, policy_.cost);
        return false;
    }
    return VaultKey(site_.key(), bytes, account->vault->lock)
        .open(account->person.id, *account->vault)
        .has_value();
}

void Directory::add(const Person& person, const Secret& password, Role role) {
    const Person checked = checked_person(person);
    if (const auto objection = password_objection(password, checked, policy_.issuer)) {
        throw BadInput("the password " + explain_password(*objection));
    }
    const SealedVault vault = VaultKey::fresh(site_.key(), password, policy_.cost).seal(checked.id, {});
    write([&](Ledger& ledger) {
        Account account = blank_account(ledger, checked, role);
        account.vault = vault;
        records::create(ledger, site_.key(), account);
        audit(ledger, account, "user_add", added_as(role));
    });
}

std::vector<Invitation> Directory::invite(const std::vector<Person>& people, Run run, Role role) {
    const auto work = [&](Ledger& ledger) {
        std::vector<Invitation> invitations;
        std::set<std::string> ids;
        for (const Person& person : people) {
            const Person checked = checked_person(person);
            if (!ids.insert(checked.id).second) {
                throw Refusal(Refusal::Cause::id_taken, "the user '" + checked.id + "' is listed twice");
            }
            Account account = blank_account(ledger, checked, role);
            if (run == Run::dry) {
                invitations.push_back({checked, {}, ledger.now() + invitation_lifetime});
                continue;
            }
            invitations.push_back(issue_invitation(ledger, site_.key(), account));
            records::create(ledger, site_.key(), account);
            audit(ledger, account, "user_invite", added_as(role));
        }
        return invitations;
    };
    return run == Run::dry ? read(work) : write(work);
}

Invitation Directory::reinvite(std::string_view id) {
    return write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        if (account.vault) {
            throw Refusal(Refusal::Cause::has_password,
                          "the user '" + account.person.id + "' has a password; only a reset replaces it");
        }
        if (account.disabled) {
            throw Refusal(Refusal::Cause::disabled,
                          "the user '" + account.person.id + "' is disabled; run 'user enable' first");
        }
        Invitation invitation = issue_invitation(ledger, site_.key(), account);
        records::save(ledger, account);
        audit(ledger, account, "user_reinvite");
        return invitation;
    });
}

void Directory::import_profile(const LegacyProfile& profile, Run run) {
    const Person checked = checked_person(profile.person);
    // Each step doubles the work: beyond 16, one sign-in would hold the terminal for many seconds.
    const int cost = crypto::bcrypt_cost(profile.password_hash).value_or(0);
    if (cost < 4 || cost > 16) {
        throw BadInput("password_hash is not a bcrypt hash with a cost from 4 to 16");
    }
    const Vault vault = legacy_vault(profile);
    if (run == Run::dry) {
        read([&](Ledger& ledger) { blank_account(ledger, checked); });
        return;
    }
    write([&](Ledger& ledger) {
        Account account = blank_account(ledger, checked);
        account.other_fields = profile.other_fields;
        account.vault = VaultKey(site_.key(), {}, {}).seal(checked.id, vault);
        account.totp_active = account.renewal_advised = profile.totp_active;
        account.backup_codes_left = otp::unspent_backup_codes(vault.backup_hashes);
        records::create(ledger, site_.key(), account);
        records::count_import(ledger, cost);
        audit(ledger, account, "user_import");
    });
}

Person Directory::edit(std::string_view id, const PersonEdit& changes) {
    return write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        const Person old = account.person;
        account.person =
            checked_person({old.id, changes.name.value_or(old.name),
                            changes.specialty.value_or(old.specialty), changes.clinic.value_or(old.clinic),
                            changes.email.value_or(old.email), changes.groups.value_or(old.groups)});
        std::string changed;
        const auto compare = [&](const char* name, auto field) {
            if (account.person.*field != old.*field) {
                changed.append(changed.empty() ? "" : ", ").append(name);
            }
        };
        compare("name", &Person::name);
        compare("specialty", &Person::specialty);
        compare("clinic", &Person::clinic);
        compare("email", &Person::email);
        compare("groups", &Person::groups);
        if (!changed.empty()) {
            records::save(ledger, account);
            records::count_people_change(ledger);
            audit(ledger, account, "user_edit", changed);
        }
        return account.person;
    });
}

void Directory::set_role(std::string_view id, Role role) {
    write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        if (std::exchange(account.role, role) != role) {
            require_other_administrator(ledger, account);
            records::save(ledger, account);
            audit(ledger, account, "user_role", role_word(role));
        }
    });
}

void Directory::disable(std::string_view id) {
    write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        require_other_administrator(ledger, account);
        account.disabled = true;
        revoke_access(ledger, account);
        tell_owner(ledger, account, AdminKind::disabled);
        records::save(ledger, account);
        audit(ledger, account, "user_disable");
    });
}

void Directory::enable(std::string_view id) {
    write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        account.disabled = false;
        tell_owner(ledger, account, AdminKind::enabled);
        records::save(ledger, account);
        audit(ledger, account, "user_enable");
    });
}

void Directory::unlock(std::string_view id) {
    write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        lift_limits(account);
        tell_owner(ledger, account, AdminKind::unlocked);
        records::save(ledger, account);
        audit(ledger, account, "user_unlock");
    });
}

void Directory::remove(std::string_view id) {
    write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        require_other_administrator(ledger, account);
        revoke_access(ledger, account);
        records::replace_vault(ledger, account, std::nullopt);
        records::drop_authenticators(ledger, site_.key(), account);
        records::count_people_change(ledger);
        records::repoint(ledger, records::by_badge, account.badge, {}, account.person.id);
        ledger.erase(records::by_name, records::name_hash(site_.key(), account.person.id));
        records::save(ledger, {.person = {account.person.id},
                               .created = account.created,
                               .removed = true,
                               .revocations = account.revocations});
        audit(ledger, account, "user_remove");
    });
}

Invitation Directory::reset(std::string_view id, const std::string& verified_by, const std::string& reason) {
    const std::string detail = "verified by " + stated(verified_by, "who checked the person's identity") +
                               "; reason: " + stated(reason, "why");
    return reset_with_detail(id, detail);
}

Invitation Directory::reset(std::string_view id, IdentityCheck check, const std::string& note) {
    return reset_with_detail(
        id, identity_check_word(check) + (crypto::trimmed(note).empty() ? "" : "; " + stated(note, "why")));
}

Invitation Directory::reset_with_detail(std::string_view id, const std::string& detail) {
    return write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        if (is_own(account)) {
            throw Refusal(Refusal::Cause::own_account, "nobody resets their own account");
        }
        revoke_access(ledger, account);
        records::replace_vault(ledger, account, std::nullopt);
        lift_limits(account);
        account.must_enroll = account.must_enroll || account.totp_active;
        records::drop_authenticators(ledger, site_.key(), account);
        account.was_reset = true;
        tell_owner(ledger, account, AdminKind::reset);
        Invitation invitation = issue_invitation(ledger, site_.key(), account);
        records::save(ledger, account);
        audit(ledger, account, "user_reset", detail);
        return invitation;
    });
}

}  // namespace aza
