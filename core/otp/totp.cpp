#include "core/otp/totp.hpp"

#include <liboath/oath.h>

#include <stdexcept>
#include <string>

#include "core/crypto/primitives.hpp"
#include "core/crypto/unicode.hpp"
#include "core/otp/base32.hpp"

namespace aza::otp {
namespace {

void write_code(const Secret& secret, Hash hash, std::uint64_t counter, Secret& code) {
    static const bool started = oath_init() == OATH_OK;
    const int flags = hash == Hash::sha256   ? OATH_TOTP_HMAC_SHA256
                      : hash == Hash::sha512 ? OATH_TOTP_HMAC_SHA512
                                             : 0;
    // Only its TOTP call knows the other hashes. With steps of one second, the time is the counter.
    if (!started || oath_totp_generate2(secret.c_str(), secret.size(), static_cast<std::time_t>(counter), 1,
                                        0, static_cast<unsigned>(code.size()), flags,
                                        reinterpret_cast<char*>(code.data())) != OATH_OK) {
        throw std::runtime_error("liboath cannot compute a code");
    }
}

/// Colons are left out: apps split the label at the first one, encoded or not.
std::string uri_component(std::string_view text) {
    constexpr std::string_view plain = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~";
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string encoded;
    for (const char character : text) {
        const auto byte = static_cast<unsigned char>(character);
        if (plain.find(character) != std::string_view::npos) {
            encoded += character;
        } else if (character != ':') {
            encoded += {'%', digits[byte / 16], digits[byte % 16]};
        }
    }
    return encoded;
}

}  // namespace

Authenticator new_authenticator() {
    return {crypto::random_secret(secret_size)};
}

Secret hotp(const Secret& secret, std::uint64_t counter, unsigned digits) {
    Secret code(std::size_t{digits});
    write_code(secret, Hash::sha1, counter, code);
    return code;
}

Secret code_at(const Authenticator& authenticator, Time time) {
    Secret code(std::size_t{authenticator.digits});
    write_code(authenticator.secret, authenticator.hash,
               static_cast<std::uint64_t>(time.time_since_epoch() / authenticator.period), code);
    return code;
}

bool looks_like_totp(const Secret& typed) {
    const Secret code = crypto::compact_code(typed.view());
    return code.size() == 6 && code.view().find_first_not_of("0123456789") == std::string_view::npos;
}

std::vector<Time> steps_within(const Authenticator& authenticator, const Secret& typed, Time now, int reach) {
    const Secret code = crypto::compact_code(typed.view());
    const std::int64_t current = now.time_since_epoch() / authenticator.period;
    Secret expected(std::size_t{authenticator.digits});
    std::vector<Time> steps;
    for (std::int64_t step = std::max<std::int64_t>(current - reach, 0); step <= current + reach; ++step) {
        write_code(authenticator.secret, authenticator.hash, static_cast<std::uint64_t>(step), expected);
        if (expected.equals(code.view())) {
            steps.emplace_back(step * authenticator.period);
        }
    }
    return steps;
}

std::vector<Time> matching_steps(const Authenticator& authenticator, const Secret& typed, Time now) {
    return steps_within(authenticator, typed, now, 1);
}

std::optional<Seconds> clock_offset(const Authenticator& authenticator, const Secret& typed, Time now) {
    const std::vector<Time> steps = steps_within(authenticator, typed, now, 130);
    if (steps.empty()) {
        return std::nullopt;
    }
    return steps.front() - (now - now.time_since_epoch() % authenticator.period);
}

std::string entry_label(std::string_view account, int number, Time now) {
    if (number <= 1) {
        return std::string(account);
    }
    const std::chrono::year_month_day date{std::chrono::floor<std::chrono::days>(now)};
    const auto two_digits = [](unsigned value) { return (value < 10 ? "-0" : "-") + std::to_string(value); };
    return std::string(account) + " (" + std::to_string(number) + ", " +
           std::to_string(static_cast<int>(date.year())) + two_digits(static_cast<unsigned>(date.month())) +
           two_digits(static_cast<unsigned>(date.day())) + ")";
}

Secret enrollment_uri(const Authenticator& authenticator, std::string_view issuer, std::string_view account) {
    const std::string encoded_issuer = uri_component(issuer);
    Secret uri("otpauth://totp/" + encoded_issuer + ":" + uri_component(account) + "?secret=");
    uri.append(to_base32(authenticator.secret).view());
    uri.append("&issuer=" + encoded_issuer);
    return uri;
}

}  // namespace aza::otp
