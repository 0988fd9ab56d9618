// Guarantee: a vault opens only with its owner's password and the site key, and only under its owner's id.
// Its plaintext never leaves Secrets.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/otp/totp.hpp"
#include "core/site/site_key.hpp"

namespace aza {

struct Vault {
    std::vector<otp::Authenticator> authenticators;
    /// The authenticators are the possible readings of an imported secret; a right code picks one.
    bool readings_open = false;
    /// SHA-256 in hex; a spent code is empty.
    std::vector<Secret> backup_hashes;
    /// The desktop app's fields, until the first sign-in.
    Secret legacy_password_hash;
    Secret legacy_secret;
};

/// How a vault's key is made.
struct VaultLock {
    /// Empty for an imported vault, which is sealed under the site key alone.
    std::string salt;
    crypto::Cost cost;
    /// Above zero, only this many bytes of the password in NFD count. It is for an imported password of which
    /// bcrypt checked only the start, and lasts until the password is changed.
    std::size_t reach = 0;

    [[nodiscard]] bool legacy() const { return salt.empty(); }
    bool operator==(const VaultLock&) const = default;
};

struct SealedVault {
    VaultLock lock;
    std::string box;
};

class VaultKey {
public:
    /// One Argon2id of the password in NFC, unless the lock is legacy.
    VaultKey(const SiteKey& site_key, const Secret& password, VaultLock lock);
    /// Under a new salt.
    static VaultKey fresh(const SiteKey& site_key, const Secret& password, crypto::Cost cost,
                          std::size_t reach = 0);
    /// For work that a sign-in can do without.
    static std::optional<VaultKey> fresh_if_memory_allows(const SiteKey& site_key, const Secret& password,
                                                          crypto::Cost cost, std::size_t reach = 0);

    [[nodiscard]] const VaultLock& lock() const { return lock_; }
    [[nodiscard]] SealedVault seal(std::string_view account_id, const Vault& vault) const;
    /// Nothing when this is not its key.
    [[nodiscard]] std::optional<Vault> open(std::string_view account_id, const SealedVault& sealed) const;

private:
    VaultLock lock_;
    Secret key_;
};

}  // namespace aza
