// A sign-in or a change that is under way. Each step holds what its answer needs, and nothing else.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/accounts/account.hpp"
#include "core/accounts/password_proof.hpp"
#include "core/audit/entry.hpp"
#include "core/signin/factors.hpp"
#include "core/signin/gate.hpp"

namespace aza::signin {

namespace goal {
struct SignIn {};
struct Unlock {};
/// A sign-in that also spends the invitation with this hash.
struct RedeemInvitation {
    std::string hash;
    /// The account has its password by now, and only the grant is outstanding.
    bool spent = false;
};
}  // namespace goal

/// Who someone says they are, and what they want.
struct Claim {
    std::variant<goal::SignIn, goal::RedeemInvitation, goal::Unlock, Change> goal;
    Person person;
    /// The account's counters when the claim was made.
    std::int64_t revocations = 0;
    std::int64_t credential_changes = 0;
    /// For Change::remove_authenticator.
    AuthenticatorInfo unwanted;

    template <class Goal>
    [[nodiscard]] bool is() const {
        return std::holds_alternative<Goal>(goal);
    }
    [[nodiscard]] bool wants(Change change) const { return is<Change>() && std::get<Change>(goal) == change; }
    [[nodiscard]] FirstFactor first_factor() const {
        return is<goal::RedeemInvitation>() ? FirstFactor::invitation : FirstFactor::password;
    }
    void bind(const Account& account);
    [[nodiscard]] bool holds_for(const std::optional<Account>& account, Time now) const;
    [[nodiscard]] AuditEvent event(std::string outcome, SecondFactor second = SecondFactor::none) const;
};

/// A claim whose password has passed.
struct Authentication {
    Claim claim;
    /// Shared, because a step stays whole until the one after it is committed.
    std::shared_ptr<const PasswordProof> proof;
    SecondFactor second_factor = SecondFactor::none;
    /// The change that is being offered after an enrollment, on the way to the claim's own goal.
    std::optional<Change> offered;

    [[nodiscard]] AuditEvent event(std::string outcome) const;
};

struct NewPhone {
    otp::Authenticator authenticator;
    std::vector<Time> confirming_steps;
};
struct NewToken {
    std::string serial;
    /// Tells it from another token that is imported under the same serial meanwhile.
    std::string sealed_seed;
};
/// One whose code has been given, and which is not yet the account's.
using NewAuthenticator = std::variant<NewPhone, NewToken>;

/// Named for what they await.
namespace step {

struct None {};
struct FirstPassword {
    Claim claim;
};
struct Code {
    Authentication authentication;
};
struct EnrollmentCode {
    Authentication authentication;
    otp::Authenticator authenticator;
};
struct TokenClaim {
    Authentication authentication;
};
/// Nothing of this is stored before the person has saved the backup codes.
struct SavedCodes {
    Authentication authentication;
    std::vector<Secret> backup_hashes;
    std::optional<NewAuthenticator> enrolled;
};
struct NewPassword {
    Authentication authentication;
};
struct NewPin {
    Authentication authentication;
};
struct Badge {
    Authentication authentication;
};

}  // namespace step

using Step = std::variant<step::None, step::FirstPassword, step::Code, step::EnrollmentCode, step::TokenClaim,
                          step::SavedCodes, step::NewPassword, step::NewPin, step::Badge>;

/// Null before the password has passed.
const Authentication* authentication_of(const Step& step);
/// The step belongs to the unlocked session, and not to someone who is signing in.
bool is_change(const Step& step);

}  // namespace aza::signin
