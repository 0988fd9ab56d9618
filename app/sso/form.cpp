#include "app/sso/form.hpp"

#include <algorithm>

#include "core/base/display_text.hpp"
#include "core/crypto/primitives.hpp"

namespace aza::sso {
namespace {

std::string encode_form_text(std::string_view text) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string encoded;
    for (const unsigned char byte : text) {
        if ((byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9') ||
            byte == '-' || byte == '.' || byte == '_' || byte == '~') {
            encoded += static_cast<char>(byte);
        } else {
            encoded += {'%', digits[byte >> 4U], digits[byte & 15U]};
        }
    }
    return encoded;
}

}  // namespace

std::optional<std::string> decode_form_text(std::string_view text) {
    std::string decoded;
    for (std::size_t index = 0; index < text.size(); ++index) {
        if (text[index] != '%') {
            decoded += text[index] == '+' ? ' ' : text[index];
            continue;
        }
        const std::string byte = crypto::from_hex(text.substr(index + 1, 2)).value_or("");
        if (byte.size() != 1) {
            return std::nullopt;
        }
        decoded += byte;
        index += 2;
    }
    const bool has_control = std::any_of(decoded.begin(), decoded.end(),
                                         [](unsigned char byte) { return byte < 0x20 || byte == 0x7f; });
    return has_control || !is_well_formed_utf8(decoded) ? std::nullopt : std::optional(decoded);
}

std::optional<Parameters> parse_form(std::string_view text) {
    Parameters parameters;
    while (!text.empty()) {
        const std::string_view pair = text.substr(0, text.find('&'));
        text.remove_prefix(std::min(pair.size() + 1, text.size()));
        if (pair.empty()) {
            continue;
        }
        const std::size_t equals = pair.find('=');
        const auto name = decode_form_text(pair.substr(0, equals));
        const auto value = decode_form_text(equals == std::string_view::npos ? "" : pair.substr(equals + 1));
        if (!name || !value || parameters.size() == most_parameters ||
            !parameters.emplace(*name, *value).second) {
            return std::nullopt;
        }
    }
    return parameters;
}

std::string format_form(const Parameters& parameters) {
    std::string text;
    for (const auto& [name, value] : parameters) {
        text += (text.empty() ? "" : "&") + encode_form_text(name) + "=" + encode_form_text(value);
    }
    return text;
}

}  // namespace aza::sso
