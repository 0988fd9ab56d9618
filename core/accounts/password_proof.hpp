// Guarantee: a PasswordProof exists only for a password that opened its vault, or that was just chosen.
#pragma once

#include <optional>

#include "core/accounts/vault.hpp"

namespace aza {

/// Holds the keys, so that a transaction can open and reseal a vault without any slow work.
class PasswordProof {
public:
    /// The password check: one Argon2id, and bcrypt too for an imported vault. A right password costs one
    /// more Argon2id when the vault was sealed at less than `wanted`. Fault (out_of_memory) means that the
    /// password was not found wrong.
    static std::optional<PasswordProof> check(const SiteKey& site_key, std::string_view account_id,
                                              const SealedVault& sealed, const Secret& password,
                                              crypto::Cost wanted);
    static PasswordProof chosen(const SiteKey& site_key, const Secret& password, crypto::Cost cost);

    [[nodiscard]] const Secret& password() const { return password_; }

    /// False when the vault has been sealed under another key meanwhile.
    [[nodiscard]] bool fits(const VaultLock& lock) const { return key_for(lock) != nullptr; }
    /// Nothing unless this proof fits.
    [[nodiscard]] std::optional<Vault> open(std::string_view account_id, const SealedVault& sealed) const;
    /// Under the strongest key at hand. An imported vault stays as it is while a code could still show
    /// that the end of the password, which bcrypt ignores, is wrong. Where nothing can show that, the end
    /// goes on being ignored. `before` is the lock that the vault has now.
    [[nodiscard]] SealedVault seal(std::string_view account_id, Vault vault,
                                   const VaultLock& before = {}) const;

private:
    PasswordProof(Secret password, VaultKey key) : password_(std::move(password)), key_(std::move(key)) {}

    [[nodiscard]] const VaultKey* key_for(const VaultLock& lock) const;

    /// For an imported vault, in the spelling that bcrypt accepted.
    Secret password_;
    VaultKey key_;
    std::optional<VaultKey> stronger_;
    /// From the part that bcrypt checked, for an imported password that may be longer.
    std::optional<VaultKey> of_start_;
};

}  // namespace aza
