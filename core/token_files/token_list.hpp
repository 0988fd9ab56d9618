// What every format's tokens must be: time-based, of a kind that the gate can check, and each there once.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/otp/delivered_token.hpp"

namespace aza {

/// One token in its file's own words. An empty text stands for the default.
struct TokenEntry {
    std::size_t line = 0;
    std::string serial;
    std::string manufacturer;
    std::string model;
    Secret seed;
    std::string digits;
    std::string period;
    std::string hash;
    int drift_in_steps = 0;
};

class TokenList {
public:
    explicit TokenList(std::string file) : file_(std::move(file)) {}

    /// `type` is a word or a URI. Call this first: another kind of token explains any further oddity.
    void require_totp(const TokenEntry& entry, std::string_view type) const;
    void add(TokenEntry entry);
    std::vector<otp::DeliveredToken> finish() &&;

    [[nodiscard]] const std::string& file() const { return file_; }
    [[noreturn]] void refuse(std::size_t line, const std::string& cause) const;

private:
    [[nodiscard]] std::string checked_serial(const TokenEntry& entry) const;

    std::string file_;
    std::vector<otp::DeliveredToken> tokens_;
    std::map<std::string, std::size_t> line_of_serial_;
    /// By a keyed hash.
    std::map<std::string, std::size_t> line_of_seed_;
    Secret seed_key_;
};

/// Nothing unless the text is all pairs of hex digits. Spaces and dashes are skipped.
std::optional<Secret> secret_from_hex(std::string_view text);

}  // namespace aza
