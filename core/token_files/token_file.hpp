// The files in which vendors deliver hardware tokens. Every failure is BadInput, names the file, and never
// repeats a cell that could be a seed.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/otp/delivered_token.hpp"

namespace aza {

constexpr std::size_t token_file_size_limit = std::size_t{8} * 1024 * 1024;
constexpr std::size_t token_count_limit = 2000;

/// What an encrypted file needs.
enum class TransportSecret { key_in_hex, passphrase };
/// Called at most once, and only for an encrypted file.
using AskTransportSecret = std::function<Secret(TransportSecret)>;

/// All tokens of Entra's CSV, privacyIDEA's CSV or PSKC, told apart by their content. There is at least one.
std::vector<otp::DeliveredToken> parse_token_file(std::string_view bytes, const std::string& file,
                                                  const AskTransportSecret& ask);

}  // namespace aza
