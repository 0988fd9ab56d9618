// RFC 4226 and RFC 6238, through liboath.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"
#include "core/crypto/secret.hpp"

namespace aza::otp {

constexpr std::size_t secret_size = 20;

enum class Hash { sha1, sha256, sha512 };

/// What a phone or a hardware token holds. A phone's has the defaults.
struct Authenticator {
    Secret secret;
    unsigned digits = 6;
    Seconds period{30};
    Hash hash = Hash::sha1;
};

Authenticator new_authenticator();
Secret hotp(const Secret& secret, std::uint64_t counter, unsigned digits);
Secret code_at(const Authenticator& authenticator, Time time);

/// Six digits, once spaces and hyphens are left out.
bool looks_like_totp(const Secret& typed);
/// The starts of the steps that have this code, among the `reach` steps on either side of the current one.
std::vector<Time> steps_within(const Authenticator& authenticator, const Secret& typed, Time now, int reach);
/// The start of the step that the code belongs to, if that is the previous, current or next one. Two steps
/// can share a code by chance, so there may be several.
std::vector<Time> matching_steps(const Authenticator& authenticator, const Secret& typed, Time now);
/// How far ahead the clock was that made this code, if by no more than about an hour either way.
std::optional<Seconds> clock_offset(const Authenticator& authenticator, const Secret& typed, Time now);

/// The account's name in the app. From the second entry on it has a number and the date (UTC), since some
/// apps overwrite an entry of the same name while its codes are still needed.
std::string entry_label(std::string_view account, int number, Time now);
/// The content of the QR code.
Secret enrollment_uri(const Authenticator& authenticator, std::string_view issuer, std::string_view account);

}  // namespace aza::otp
