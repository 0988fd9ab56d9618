#include "core/accounts/password_proof.hpp"

#include <algorithm>

#include "core/accounts/legacy_secret.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/bcrypt.hpp"
#include "core/crypto/unicode.hpp"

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

/// The length in NFD of the whole characters that bcrypt has checked.
std::size_t checked_reach(const Secret& spelling) {
    const auto inside_character = [&](std::size_t index) {
        return index < spelling.size() && (spelling.data()[index] & 0xC0U) == 0x80U;
    };
    std::size_t end = crypto::bcrypt_reach;
    while (end > crypto::bcrypt_reach - 3 && inside_character(end)) {
        --end;
    }
    return crypto::normalized(spelling.view().substr(0, end), crypto::Form::decomposed).size();
}

/// The vault holds a secret that this very password, and not any password, reads from the imported one.
bool secret_proves_password(const Vault& vault, const Secret& spelling) {
    const auto among = [](const std::vector<otp::Authenticator>& readings, const otp::Authenticator& wanted) {
        return std::any_of(readings.begin(), readings.end(), [&](const otp::Authenticator& reading) {
            return reading.secret.equals(wanted.secret.view());
        });
    };
    return std::any_of(vault.authenticators.begin(), vault.authenticators.end(),
                       [&](const otp::Authenticator& held) {
                           return among(legacy_readings(vault, spelling), held) &&
                                  !among(legacy_readings(vault, Secret()), held);
                       });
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
        // Before bcrypt, so that a wrong password takes as long, and lack of memory says nothing about it.
        proof.stronger_ = VaultKey::fresh(site_key, password, wanted);
        std::optional<Secret> spelling = accepted_spelling(*vault, password);
        if (!spelling) {
            return std::nullopt;
        }
        proof.password_ = std::move(*spelling);
        if (proof.password_.size() >= crypto::bcrypt_reach) {
            proof.of_start_ = VaultKey::fresh(site_key, password, wanted, checked_reach(proof.password_));
        }
        return proof;
    }
    if (!vault) {
        return std::nullopt;
    }
    const crypto::Cost stored = sealed.lock.cost;
    const crypto::Cost raised{std::max(stored.passes, wanted.passes),
                              std::max(stored.memory_kib, wanted.memory_kib)};
    if (raised != stored) {
        proof.stronger_ = VaultKey::fresh_if_memory_allows(site_key, password, raised, sealed.lock.reach);
    }
    return proof;
}

PasswordProof PasswordProof::chosen(const SiteKey& site_key, const Secret& password, crypto::Cost cost) {
    return {password.clone(), VaultKey::fresh(site_key, password, cost)};
}

const VaultKey* PasswordProof::key_for(const VaultLock& lock) const {
    for (const auto* key : {&stronger_, &of_start_}) {
        if (*key && (*key)->lock() == lock) {
            return &**key;
        }
    }
    return key_.lock() == lock ? &key_ : nullptr;
}

std::optional<Vault> PasswordProof::open(std::string_view account_id, const SealedVault& sealed) const {
    const VaultKey* key = key_for(sealed.lock);
    std::optional<Vault> vault = key != nullptr ? key->open(account_id, sealed) : std::nullopt;
    if (vault && sealed.lock.legacy()) {
        vault->authenticators = legacy_readings(*vault, password_);
        vault->readings_open = !vault->authenticators.empty();
    }
    return vault;
}

SealedVault PasswordProof::seal(std::string_view account_id, Vault vault, const VaultLock& before) const {
    // Any key turns 20 bytes into a possible secret, whereas Base32 text has proved its key.
    if (of_start_ && vault.readings_open && vault.legacy_secret.size() == otp::secret_size) {
        vault.authenticators.clear();
        return key_.seal(account_id, vault);
    }
    const VaultKey* key = stronger_ ? &*stronger_ : &key_;
    if (of_start_ && before != key->lock() && !secret_proves_password(vault, password_)) {
        key = &*of_start_;
    }
    vault.legacy_password_hash.clear();
    vault.legacy_secret.clear();
    return key->seal(account_id, vault);
}

}  // namespace aza
