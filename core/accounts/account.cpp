#include "core/accounts/account.hpp"

#include "core/otp/delivered_token.hpp"

namespace aza {

std::vector<EnrolledPhone> Account::listed_phones() const {
    if (phones) {
        return *phones;
    }
    return totp_active ? std::vector<EnrolledPhone>{{earlier_enrollments(), std::nullopt, used_steps}}
                       : std::vector<EnrolledPhone>{};
}

std::vector<EnrolledPhone>& Account::edit_phones() {
    if (!phones) {
        enrollments = earlier_enrollments();
        phones = listed_phones();
        used_steps.clear();
    }
    return *phones;
}

bool Account::holds_token(std::string_view serial) const {
    const std::string key = otp::serial_key(serial);
    return std::any_of(tokens.begin(), tokens.end(),
                       [&](const HeldToken& held) { return otp::serial_key(held.serial) == key; });
}

void Account::drop_token(std::string_view serial) {
    const std::string key = otp::serial_key(serial);
    std::erase_if(tokens, [&](const HeldToken& held) { return otp::serial_key(held.serial) == key; });
}

std::vector<AuthenticatorInfo> Account::authenticators() const {
    std::vector<AuthenticatorInfo> all;
    for (const EnrolledPhone& phone : listed_phones()) {
        all.push_back({.name = std::to_string(phone.number), .last_used = phone.last_used});
    }
    for (const HeldToken& token : tokens) {
        all.push_back({AuthenticatorInfo::Kind::token, token.serial, token.digits, token.last_used});
    }
    return all;
}

}  // namespace aza
