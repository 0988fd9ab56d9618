#include "core/sso/signing_keys.hpp"

#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/rsa.h>
#include <openssl/x509.h>

#include "core/base/files.hpp"
#include "core/sso/documents.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {
namespace {

constexpr std::size_t rsa_bits = 3072;
constexpr std::size_t largest_key_file = 1U << 20U;

using RsaKey = std::shared_ptr<EVP_PKEY>;
using DigestContext = std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)>;

void require_openssl(bool succeeded) {
    if (!succeeded) {
        throw Fault(Fault::Kind::storage, "OpenSSL failed to work with the signing key");
    }
}

RsaKey owned_key(EVP_PKEY* key) {
    require_openssl(key != nullptr);
    return {key, EVP_PKEY_free};
}

const unsigned char* bytes_of(std::string_view text) {
    return reinterpret_cast<const unsigned char*>(text.data());
}

/// `encode` is one of OpenSSL's i2d functions.
Secret der_of(const RsaKey& key, int (*encode)(const EVP_PKEY*, unsigned char**)) {
    const int size = encode(key.get(), nullptr);
    require_openssl(size > 0);
    Secret der(static_cast<std::size_t>(size));
    unsigned char* end = der.data();
    require_openssl(encode(key.get(), &end) == size);
    return der;
}

std::string rsa_number(const RsaKey& key, const char* name) {
    BIGNUM* number = nullptr;
    require_openssl(EVP_PKEY_get_bn_param(key.get(), name, &number) == 1);
    const std::unique_ptr<BIGNUM, decltype(&BN_free)> owner(number, BN_free);
    std::string bytes(static_cast<std::size_t>(BN_num_bytes(number)), '\0');
    BN_bn2bin(number, reinterpret_cast<unsigned char*>(bytes.data()));
    return base64url(bytes);
}

}  // namespace

struct PublishedKey {
    RsaKey key;
    /// Nothing for the key in use, which alone has its private part.
    std::optional<Time> replaced;
    Json jwk;

    explicit PublishedKey(RsaKey rsa, std::optional<Time> when = std::nullopt)
        : key(std::move(rsa)), replaced(when) {
        jwk["kty"] = "RSA";
        jwk["n"] = rsa_number(key, OSSL_PKEY_PARAM_RSA_N);
        jwk["e"] = rsa_number(key, OSSL_PKEY_PARAM_RSA_E);
        // The thumbprint of RFC 7638: these three members, sorted and without spaces.
        const std::string id = base64url(crypto::sha256(json_text(jwk)).view());
        jwk["kid"] = id;
        jwk["use"] = "sig";
        jwk["alg"] = "RS256";
    }
    [[nodiscard]] bool counts(Time now) const { return !replaced || now < *replaced + SigningKeys::overlap; }
};

namespace {

/// Under the seal, a line of JSON with the replaced public keys is followed by the private key in DER.
std::string sealed_keys(const Secret& file_key, const RsaKey& key, const Json& replaced) {
    Secret content(stored_document({{"replaced", replaced}}) + "\n");
    content.append(der_of(key, i2d_PrivateKey).view());
    return crypto::seal(file_key, content);
}

std::vector<PublishedKey> parse_keys(std::string_view content) {
    const std::string_view line = content.substr(0, content.find('\n'));
    return read_document(line, [&](const Json& json) {
        const std::string_view der = content.substr(std::min(line.size() + 1, content.size()));
        const unsigned char* start = bytes_of(der);
        std::vector<PublishedKey> keys;
        keys.emplace_back(owned_key(d2i_PrivateKey(EVP_PKEY_RSA, nullptr, &start, std::ssize(der))));
        for (const Json& old : json.at("replaced")) {
            const std::string public_der = from_base64url(old.at("key").get<std::string>()).value_or("");
            start = bytes_of(public_der);
            keys.emplace_back(owned_key(d2i_PUBKEY(nullptr, &start, std::ssize(public_der))),
                              time_in(old.at("time")));
        }
        return keys;
    });
}

RsaKey new_rsa_key() {
    return owned_key(EVP_PKEY_Q_keygen(nullptr, nullptr, "RSA", rsa_bits));
}

}  // namespace

struct SigningKeys::Loaded {
    std::string sealed;
    /// The one in use comes first.
    std::vector<PublishedKey> keys;
};

SigningKeys::SigningKeys(const std::filesystem::path& data_folder, const SiteKey& site_key)
    : file_(data_folder / "sso.key"),
      file_key_(crypto::keyed_secret(site_key.subkey(SiteKey::Purpose::local_file), {"sso.key"})) {}

SigningKeys::~SigningKeys() = default;

bool SigningKeys::exist() const {
    return name_exists(file_);
}

const SigningKeys::Loaded& SigningKeys::current() try {
    std::optional<std::string> sealed = read_file(file_, largest_key_file);
    if (!sealed) {
        throw Fault(Fault::Kind::missing_key,
                    "the signing key " + file_.string() + " is missing: restart aza-kiosk-sso for a new one");
    }
    if (!loaded_ || loaded_->sealed != *sealed) {
        const std::optional<Secret> content = crypto::unseal(file_key_, *sealed);
        if (!content) {
            throw Fault(
                Fault::Kind::wrong_key,
                "the signing key " + file_.string() +
                    " is damaged, or another practice's: run 'aza-kioskctl sso-key rotate --drop-old'");
        }
        loaded_ = std::make_unique<Loaded>(Loaded{std::move(*sealed), parse_keys(content->view())});
    }
    return *loaded_;
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

void SigningKeys::create_unless_present() try {
    if (!exist()) {
        const std::string sealed = sealed_keys(file_key_, new_rsa_key(), Json::array());
        const Descriptor lock = lock_folder(file_.parent_path());
        if (!exist()) {
            write_file(file_, sealed);
        }
    }
    current();
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

std::string SigningKeys::roll_over(Time now, OldKeys old_keys) try {
    const RsaKey key = new_rsa_key();
    const Descriptor lock = lock_folder(file_.parent_path());
    Json replaced = Json::array();
    if (old_keys == OldKeys::keep_published) {
        for (const PublishedKey& old : current().keys) {
            if (old.counts(now)) {
                replaced.push_back({{"key", base64url(der_of(old.key, i2d_PUBKEY).view())},
                                    {"time", epoch_seconds(old.replaced.value_or(now))}});
            }
        }
    }
    write_file(file_, sealed_keys(file_key_, key, replaced));
    return current().keys.front().jwk.at("kid");
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

std::string SigningKeys::sign(std::string_view type, std::string_view payload) {
    const PublishedKey& key = current().keys.front();
    const std::string text =
        base64url(json_text({{"alg", "RS256"}, {"typ", type}, {"kid", key.jwk.at("kid")}})) + "." +
        base64url(payload);
    std::string signature(static_cast<std::size_t>(EVP_PKEY_get_size(key.key.get())), '\0');
    std::size_t size = signature.size();
    const DigestContext context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    require_openssl(context &&
                    EVP_DigestSignInit(context.get(), nullptr, EVP_sha256(), nullptr, key.key.get()) == 1 &&
                    EVP_DigestSign(context.get(), reinterpret_cast<unsigned char*>(signature.data()), &size,
                                   bytes_of(text), text.size()) == 1);
    signature.resize(size);
    return text + "." + base64url(signature);
}

std::optional<std::string> SigningKeys::verify(std::string_view token, Time now) {
    const std::optional<SignedToken> parts = split_token(token);
    if (!parts) {
        return std::nullopt;
    }
    for (const PublishedKey& key : current().keys) {
        const DigestContext context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
        if (key.counts(now) && context &&
            EVP_DigestVerifyInit(context.get(), nullptr, EVP_sha256(), nullptr, key.key.get()) == 1 &&
            EVP_DigestVerify(context.get(), bytes_of(parts->signature), parts->signature.size(),
                             bytes_of(parts->signed_text), parts->signed_text.size()) == 1) {
            return parts->payload;
        }
    }
    return std::nullopt;
}

std::string SigningKeys::published(Time now) {
    Json keys = Json::array();
    for (const PublishedKey& key : current().keys) {
        if (key.counts(now)) {
            keys.push_back(key.jwk);
        }
    }
    return json_text({{"keys", keys}});
}

}  // namespace aza::sso
