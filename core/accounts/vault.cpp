#include "core/accounts/vault.hpp"

#include <array>

#include "core/base/fault.hpp"
#include "core/crypto/unicode.hpp"

namespace aza {
namespace {

constexpr std::size_t vault_version = 1;
constexpr std::string_view vault_algorithm = "SHA1";

// The plaintext is a row of 16-bit big-endian numbers, and of byte strings behind their length.
class VaultWriter {
public:
    void number(std::size_t value) {
        const std::array<char, 2> bytes{static_cast<char>(value >> 8U), static_cast<char>(value)};
        plaintext_.append({bytes.data(), bytes.size()});
    }
    void bytes(std::string_view value) {
        number(value.size());
        plaintext_.append(value);
    }
    [[nodiscard]] const Secret& plaintext() const { return plaintext_; }

private:
    Secret plaintext_;
};

class VaultReader {
public:
    explicit VaultReader(const Secret& plaintext) : rest_(plaintext.view()) {}

    unsigned number() {
        const std::string_view bytes = take(2);
        return 256U * static_cast<unsigned char>(bytes[0]) + static_cast<unsigned char>(bytes[1]);
    }
    std::string_view bytes() { return take(number()); }

private:
    std::string_view take(std::size_t size) {
        if (size > rest_.size()) {
            throw Fault(Fault::Kind::damaged_record, "a vault is cut short");
        }
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(size);
        return taken;
    }

    std::string_view rest_;
};

}  // namespace

VaultKey::VaultKey(const SiteKey& site_key, const Secret& password, VaultLock lock) : lock_(std::move(lock)) {
    if (lock_.legacy()) {
        key_ = site_key.subkey(SiteKey::Purpose::legacy);
        return;
    }
    Secret counted = crypto::normalized(password.view(),
                                        lock_.reach > 0 ? crypto::Form::decomposed : crypto::Form::composed);
    if (lock_.reach > 0) {
        counted.truncate(lock_.reach);
    }
    const Secret stretched = crypto::argon2id(counted, lock_.salt, lock_.cost);
    key_ = crypto::keyed_secret(site_key.subkey(SiteKey::Purpose::vault), {stretched.view()});
}

VaultKey VaultKey::fresh(const SiteKey& site_key, const Secret& password, crypto::Cost cost,
                         std::size_t reach) {
    return {site_key, password, {crypto::random_bytes(crypto::salt_size), cost, reach}};
}

std::optional<VaultKey> VaultKey::fresh_if_memory_allows(const SiteKey& site_key, const Secret& password,
                                                         crypto::Cost cost, std::size_t reach) {
    try {
        return fresh(site_key, password, cost, reach);
    } catch (const Fault& fault) {
        if (fault.kind() != Fault::Kind::out_of_memory) {
            throw;
        }
        return std::nullopt;
    }
}

SealedVault VaultKey::seal(std::string_view account_id, const Vault& vault) const {
    VaultWriter writer;
    writer.number(vault_version);
    writer.bytes(account_id);
    writer.number(vault.authenticators.size());
    for (const otp::Authenticator& authenticator : vault.authenticators) {
        writer.bytes(authenticator.secret.view());
        writer.bytes(vault_algorithm);
        writer.number(authenticator.digits);
        writer.number(static_cast<std::size_t>(authenticator.period.count()));
    }
    writer.number(vault.readings_open ? 1 : 0);
    writer.number(vault.backup_hashes.size());
    for (const Secret& hash : vault.backup_hashes) {
        writer.bytes(hash.view());
    }
    writer.bytes(vault.legacy_password_hash.view());
    writer.bytes(vault.legacy_secret.view());
    return {lock_, crypto::seal(key_, writer.plaintext())};
}

std::optional<Vault> VaultKey::open(std::string_view account_id, const SealedVault& sealed) const {
    const std::optional<Secret> plaintext = crypto::unseal(key_, sealed.box);
    if (!plaintext) {
        return std::nullopt;
    }
    VaultReader reader(*plaintext);
    if (reader.number() != vault_version) {
        throw Fault(Fault::Kind::newer_store, "a vault was written by a newer release");
    }
    if (reader.bytes() != account_id) {
        throw Fault(Fault::Kind::damaged_record, "a vault belongs to another account");
    }
    Vault vault;
    vault.authenticators.resize(reader.number());
    for (otp::Authenticator& authenticator : vault.authenticators) {
        authenticator.secret = Secret(reader.bytes());
        if (reader.bytes() != vault_algorithm) {
            throw Fault(Fault::Kind::newer_store, "an authenticator uses an algorithm of a newer release");
        }
        authenticator.digits = reader.number();
        authenticator.period = Seconds{reader.number()};
    }
    vault.readings_open = reader.number() != 0;
    vault.backup_hashes.resize(reader.number());
    for (Secret& hash : vault.backup_hashes) {
        hash = Secret(reader.bytes());
    }
    vault.legacy_password_hash = Secret(reader.bytes());
    vault.legacy_secret = Secret(reader.bytes());
    return vault;
}

}  // namespace aza
