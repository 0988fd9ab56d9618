#include "core/accounts/password_proof.hpp"

#include <algorithm>

#include "core/accounts/legacy_secret.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/bcrypt.hpp"

namespace aza {
namespace {

std::optional<Secret> accepted_spelling(const Vault& vault, const Secret& password) {
    for (Secret& spelling : password_spellings(password)) {
        if (!crypto::bcrypt_matches(spelling, vault.legacy_password_hash)) {
            continue;
        }
        const bool ending_shown_wrong = spelling.size() >= crypto::bcrypt_reach &&
                                        !vault.legacy_secret.empty() &&
                                        legacy_readings(vault, spelling).empty();
        if (!ending_shown_wrong) {
            return std::move(spelling);
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<PasswordProof> PasswordProof::check(const SiteKey& site_key, std::string_view account_id,
                                                  const SealedVault& sealed, const Secret& password,
                                                  crypto::Cost wanted) {
    PasswordProof proof(password.clone(), VaultKey(site_key, password, sealed.lock));
    const std::optional<Vault> vault = proof.key_.open(account_id, sealed);
    if (sealed.lock.legacy()) {
        if (!vault) {
            throw Fault(Fault::Kind::damaged_record, "an imported vault does not open under the site key");
        }
        std::optional<Secret> spelling = accepted_spelling(*vault, password);
        if (!spelling) {
            return std::nullopt;
        }
        proof.password_ = std::move(*spelling);
        // Any key turns 20 bytes into a possible secret, whereas Base32 text has proved the password.
        proof.ending_unproven_ =
            proof.password_.size() >= crypto::bcrypt_reach && vault->legacy_secret.size() == otp::secret_size;
        proof.stronger_ = VaultKey::fresh(site_key, password, wanted);
        return proof;
    }
    if (!vault) {
        return std::nullopt;
    }
    const crypto::Cost stored = sealed.lock.cost;
    const crypto::Cost raised{std::max(stored.passes, wanted.passes),
                              std::max(stored.memory_kib, wanted.memory_kib)};
    if (raised != stored) {
        proof.stronger_ = VaultKey::fresh(site_key, password, raised);
    }
    return proof;
}

PasswordProof PasswordProof::chosen(const SiteKey& site_key, const Secret& password, crypto::Cost cost) {
    return {password.clone(), VaultKey::fresh(site_key, password, cost)};
}

std::optional<Vault> PasswordProof::open(std::string_view account_id, const SealedVault& sealed) const {
    const VaultKey& key = stronger_ && stronger_->lock() == sealed.lock ? *stronger_ : key_;
    std::optional<Vault> vault = key.open(account_id, sealed);
    if (vault && sealed.lock.legacy()) {
        vault->authenticators = legacy_readings(*vault, password_);
        vault->readings_open = !vault->authenticators.empty();
    }
    return vault;
}

SealedVault PasswordProof::seal(std::string_view account_id, Vault vault) const {
    if (ending_unproven_ && vault.readings_open && !vault.legacy_secret.empty()) {
        vault.authenticators.clear();
        return key_.seal(account_id, vault);
    }
    vault.legacy_password_hash.clear();
    vault.legacy_secret.clear();
    return (stronger_ ? *stronger_ : key_).seal(account_id, vault);
}

}  // namespace aza
