// Guarantee: the private RSA key exists only in one sealed file of the service's own data folder. It is in
// neither the store nor a backup, so another terminal's site.key does not lead to it.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "core/base/time.hpp"
#include "core/site/site_key.hpp"

namespace aza::sso {

/// For one thread. Each call notices a file that was replaced. Trouble with the file is a Fault.
class SigningKeys {
public:
    /// How long a replaced key stays published, for the tokens that it signed.
    static constexpr std::chrono::hours overlap{24};
    enum class OldKeys { keep_published, drop };

    SigningKeys(const std::filesystem::path& data_folder, const SiteKey& site_key);
    ~SigningKeys();

    [[nodiscard]] bool exist() const;
    /// Makes the first key, or checks the one that is there.
    void create_unless_present();
    /// Returns the id of the new key. With `drop` it also replaces a file that cannot be read.
    std::string roll_over(Time now, OldKeys old_keys);

    /// A JWT signed with RS256.
    std::string sign(std::string_view type, std::string_view payload);
    /// The payload, if a published key signed the token. No claim is checked.
    std::optional<std::string> verify(std::string_view token, Time now);
    /// The JWKS.
    std::string published(Time now);

private:
    struct Loaded;
    const Loaded& current();

    std::filesystem::path file_;
    Secret file_key_;
    std::unique_ptr<Loaded> loaded_;
};

}  // namespace aza::sso
