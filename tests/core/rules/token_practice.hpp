// A practice that requires the second factor, and has hardware tokens.
#pragma once

#include "core/admin/administration.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

struct HardwareToken {
    std::string serial;
    std::string seed;
    unsigned digits = 6;
    Seconds period{30};
    otp::Hash hash = otp::Hash::sha1;
    /// Its clock's error.
    Seconds ahead{0};

    [[nodiscard]] otp::Authenticator authenticator() const { return {Secret(seed), digits, period, hash}; }
    [[nodiscard]] Secret code(Time time) const { return otp::code_at(authenticator(), time + ahead); }
};

struct TokenPractice : Practice {
    TokenPractice() { rules.two_factor_required = true; }

    Administration stock() { return {site(), rules}; }
    HardwareToken deliver(const std::string& serial, unsigned digits = 6, Seconds period = 30s,
                          otp::Hash hash = otp::Hash::sha1) {
        HardwareToken token{serial, "the seed of the token " + serial, digits, period, hash};
        std::vector<otp::DeliveredToken> delivery;
        delivery.push_back({serial, "Card", token.authenticator()});
        stock().import_tokens(delivery);
        return token;
    }
    /// Waits for the token's next step.
    Secret next(const HardwareToken& token) {
        advance(token.period);
        return token.code(now);
    }
    Reply claim(Terminal& at, const HardwareToken& token) {
        return at.gate.claim_token(Secret(token.serial), next(token));
    }
    /// Adds Anna with nothing but this token, and puts her backup codes into `phone`.
    void enroll_with(const HardwareToken& token) {
        add();
        Policy required = rules;
        required.two_factor_required = true;
        Terminal office(open(), required, clock());
        expect<NeedEnrollment>(office.password());
        phone.backup_codes = texts(expect<ShowBackupCodes>(claim(office, token)));
        expect<Grant>(office.gate.confirm_backup_codes());
        office.leave();
    }
};

}  // namespace aza::test::rules
