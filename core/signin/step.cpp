#include "core/signin/step.hpp"

#include "core/base/overloaded.hpp"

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
        case Change::administration: return "administration";
        case Change::add_phone: return "add_phone";
        case Change::add_token: return "add_token";
        case Change::remove_authenticator: return "remove_authenticator";
    }
    return "change";
}

}  // namespace

void Claim::bind(const Account& account) {
    person = account.person;
    revocations = account.revocations;
    credential_changes = account.credential_changes;
}

bool Claim::holds_for(const std::optional<Account>& account, Time now) const {
    if (!account || !account->usable() || account->revocations != revocations ||
        account->credential_changes != credential_changes) {
        return false;
    }
    if (const auto* invitation = std::get_if<goal::RedeemInvitation>(&goal);
        invitation != nullptr && !invitation->spent) {
        return account->invitation == invitation->hash && now < account->invitation_expires;
    }
    return account->vault.has_value();
}

AuditEvent Claim::event(std::string outcome, SecondFactor second) const {
    const char* action = is<Change>()         ? change_name(std::get<Change>(goal))
                         : is<goal::Unlock>() ? "unlock"
                                              : "sign_in";
    return {person.id, action, method_name(first_factor(), second), std::move(outcome), {}};
}

AuditEvent Authentication::event(std::string outcome) const {
    AuditEvent event = claim.event(std::move(outcome), second_factor);
    if (offered) {
        event.action = change_name(*offered);
    }
    return event;
}

const Authentication* authentication_of(const Step& step) {
    using Found = const Authentication*;
    return std::visit(Overloaded{[](const step::None&) -> Found { return nullptr; },
                                 [](const step::FirstPassword&) -> Found { return nullptr; },
                                 [](const auto& other) -> Found { return &other.authentication; }},
                      step);
}

bool is_change(const Step& step) {
    const Authentication* authentication = authentication_of(step);
    return authentication != nullptr && authentication->claim.is<Change>();
}

}  // namespace aza::signin
