#include "core/token_files/token_list.hpp"

#include <sodium.h>

#include <algorithm>

#include "core/crypto/primitives.hpp"
#include "core/import/text_file.hpp"
#include "core/import/words.hpp"
#include "core/token_files/token_file.hpp"

namespace aza {
namespace {

constexpr std::size_t longest_serial = 40;
constexpr std::size_t longest_model = 100;
/// RFC 4226 demands 128 bits.
constexpr std::size_t shortest_seed = 16;
constexpr std::size_t longest_seed = 128;

/// As in "2.30812E+12", with either decimal sign.
bool rounded_by_spreadsheet(std::string_view serial) {
    const std::size_t exponent = std::min(serial.find("E+"), serial.find("e+"));
    return exponent != std::string_view::npos && exponent > 0 &&
           serial.find_first_not_of("0123456789.,") == exponent;
}

/// Without the marks that make a spreadsheet keep leading zeros: ="0012" and '0012.
std::string_view without_text_mark(std::string_view serial) {
    if (serial.size() > 3 && serial.starts_with("=\"") && serial.ends_with('"')) {
        return serial.substr(2, serial.size() - 3);
    }
    return serial.substr(serial.starts_with('\'') ? 1 : 0);
}

/// One of two numbers, also as "30.0" or "30 s". The first is the default.
std::optional<unsigned> one_of(std::string_view text, unsigned first, unsigned second) {
    const std::string words = plain_words(text, " ");
    for (const unsigned number : {first, second}) {
        for (const char* ending : {"", " 0", " 00", "s", " s", " sec", " seconds"}) {
            if (text.empty() || (words == std::to_string(number) + ending && !text.starts_with('-'))) {
                return number;
            }
        }
    }
    return std::nullopt;
}

std::optional<otp::Hash> hash_named(std::string_view text) {
    const std::string words = plain_words(text, "");
    for (const otp::Hash hash : {otp::Hash::sha1, otp::Hash::sha256, otp::Hash::sha512}) {
        const std::string name = plain_words(otp::hash_name(hash), "");
        if (words.empty() || words == name || words == "hmac" + name) {
            return hash;
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Secret> secret_from_hex(std::string_view text) {
    const Secret digits = crypto::compact_code(text);
    Secret bytes(digits.size() / 2);
    if (bytes.empty() || sodium_hex2bin(bytes.data(), bytes.size(), digits.c_str(), digits.size(), nullptr,
                                        nullptr, nullptr) != 0) {
        return std::nullopt;
    }
    return bytes;
}

void TokenList::refuse(std::size_t line, const std::string& cause) const {
    refuse_line(file_, line, cause + "; no token was imported");
}

void TokenList::require_totp(const TokenEntry& entry, std::string_view type) const {
    const std::string words = " " + plain_words(type, " ") + " ";
    if (words.find(" totp ") != std::string::npos) {
        return;
    }
    if (words.find(" hotp ") != std::string::npos) {
        refuse(entry.line, "this is an HOTP token, which counts presses; only time-based (TOTP) tokens work");
    }
    refuse(entry.line, words.find(" ocra ") != std::string::npos
                           ? "this is an OCRA token; only time-based (TOTP) tokens work"
                           : "the token's type is not given as TOTP, and only such tokens work");
}

std::string TokenList::checked_serial(const TokenEntry& entry) const {
    std::string serial(without_text_mark(entry.serial));
    if (rounded_by_spreadsheet(serial)) {
        refuse(
            entry.line,
            "a spreadsheet has rounded the serial number and lost digits of it; take the vendor's own file");
    }
    const std::string key = otp::serial_key(serial);
    if (key.empty()) {
        refuse(entry.line, "the serial number is missing");
    }
    // People must be able to type it.
    if (serial.size() > longest_serial || serial.find_first_of("\t\n") != std::string::npos ||
        key.find_first_not_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ._:/") != std::string::npos) {
        refuse(entry.line, "a serial number has at most " + std::to_string(longest_serial) +
                               " letters, digits, spaces and signs of - . _ : /");
    }
    return serial;
}

void TokenList::add(TokenEntry entry) {
    const std::size_t line = entry.line;
    std::string serial = checked_serial(entry);
    if (tokens_.size() == token_count_limit) {
        refuse(line, "more tokens than the limit of " + std::to_string(token_count_limit));
    }
    if (entry.seed.size() < shortest_seed || entry.seed.size() > longest_seed) {
        refuse(line, "the seed has " + std::to_string(entry.seed.size()) + " bytes, and must have " +
                         std::to_string(shortest_seed) + " to " + std::to_string(longest_seed));
    }
    const std::optional<unsigned> digits = one_of(entry.digits, 6, 8);
    if (!digits) {
        refuse(line, "a code must have 6 or 8 digits");
    }
    const std::optional<unsigned> period = one_of(entry.period, 30, 60);
    if (!period) {
        refuse(line, "the time interval must be 30 or 60 seconds");
    }
    const std::optional<otp::Hash> hash = hash_named(entry.hash);
    if (!hash) {
        refuse(line, "the hash must be SHA-1, SHA-256 or SHA-512");
    }
    std::string model = on_one_line(entry.manufacturer + " " + entry.model);
    if (model.size() > longest_model) {
        refuse(line, "manufacturer and model are longer than " + std::to_string(longest_model) + " bytes");
    }

    if (const auto [first, fresh] = line_of_serial_.emplace(otp::serial_key(serial), line); !fresh) {
        refuse(line, "the serial number is that of line " + std::to_string(first->second));
    }
    if (seed_key_.empty()) {
        seed_key_ = crypto::random_secret(crypto::key_size);
    }
    if (const auto [first, fresh] =
            line_of_seed_.emplace(crypto::keyed_hash(seed_key_, {entry.seed.view()}), line);
        !fresh) {
        refuse(line, "the seed is that of line " + std::to_string(first->second) +
                         ", so the two tokens would show the same codes");
    }
    tokens_.push_back({std::move(serial),
                       std::move(model),
                       {std::move(entry.seed), *digits, Seconds{*period}, *hash},
                       entry.drift_in_steps * Seconds{*period}});
}

std::vector<otp::DeliveredToken> TokenList::finish() && {
    if (tokens_.empty()) {
        throw BadInput(file_ + " holds no token");
    }
    return std::move(tokens_);
}

}  // namespace aza
