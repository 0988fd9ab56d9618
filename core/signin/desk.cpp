#include "core/signin/desk.hpp"

namespace aza::signin {
namespace {

const char* change_name(Change change) {
    switch (change) {
        case Change::password: return "password_change";
        case Change::enable_2fa: return "enable_2fa";
        case Change::disable_2fa: return "disable_2fa";
        case Change::new_phone: return "new_phone";
        case Change::new_backup_codes: return "new_backup_codes";
        case Change::pin: return "set_pin";
        case Change::badge: return "link_badge";
        case Change::remove_badge: return "remove_badge";
    }
    return "change";
}

}  // namespace

bool Session::holds_for(const std::optional<Account>& account) const {
    return !revoked && account && account->person.id == id() && account->usable() &&
           account->revocations == revocations;
}

bool Session::expired(Time now) const {
    return !within(full_sign_in, lifetime, now);
}

void Session::follow(const Account& account, const std::string& terminal) {
    profile = account.profile();
    vault = account.vault.value();
    badge = account.badge;
    const auto attempts = account.password_attempts.find(terminal);
    password_attempts = attempts == account.password_attempts.end() ? Attempts{} : attempts->second;
}

bool Step::holds_for(const std::optional<Account>& account, Time now) const {
    if (!account || !account->usable() || account->revocations != revocations ||
        account->credential_changes != credential_changes) {
        return false;
    }
    if (invitation.empty()) {
        return account->vault.has_value();
    }
    return account->invitation == invitation && now < account->invitation_expires;
}

AuditEvent Step::event(std::string outcome) const {
    const char* action = goal == Goal::change   ? change_name(change)
                         : goal == Goal::unlock ? "unlock"
                                                : "sign_in";
    return {person.id, action, method_name(first_factor(), second_factor), std::move(outcome), {}};
}

std::string method_name(FirstFactor first, SecondFactor second) {
    std::string name = first == FirstFactor::password ? "password"
                       : first == FirstFactor::pin    ? "pin"
                                                      : "invitation";
    if (second != SecondFactor::none) {
        name += second == SecondFactor::totp ? "+totp" : "+backup_code";
    }
    return name;
}

}  // namespace aza::signin
