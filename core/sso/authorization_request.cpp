#include "core/sso/authorization_request.hpp"

#include <charconv>
#include <set>
#include <sstream>

#include "core/crypto/primitives.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {
namespace {

std::set<std::string> words_of(const std::string& list) {
    std::set<std::string> words;
    std::istringstream stream(list);
    for (std::string word; stream >> word;) {
        words.insert(word);
    }
    return words;
}

std::optional<Seconds> whole_seconds(const std::string& text) {
    std::int64_t seconds = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seconds);
    const bool valid = error == std::errc() && end == text.data() + text.size() && seconds >= 0;
    return valid ? std::optional(Seconds(seconds)) : std::nullopt;
}

std::optional<ProtocolError> flow_error(const Parameters& parameters) {
    const auto given = [&](const char* name) { return parameter(parameters, name); };
    if (!given("request").empty()) {
        return {{"request_not_supported", "request objects are not supported"}};
    }
    if (!given("request_uri").empty()) {
        return {{"request_uri_not_supported", "request objects are not supported"}};
    }
    if (!given("registration").empty()) {
        return {{"registration_not_supported", "clients are registered by an administrator"}};
    }
    if (given("response_type") != "code") {
        return {{given("response_type").empty() ? "invalid_request" : "unsupported_response_type",
                 "response_type must be code"}};
    }
    if (!given("response_mode").empty() && given("response_mode") != "query") {
        return {{"invalid_request", "response_mode must be query"}};
    }
    if (!words_of(given("scope")).contains("openid")) {
        return {{"invalid_scope", "scope must include openid"}};
    }
    if (given("code_challenge_method") != "S256" ||
        from_base64url(given("code_challenge")).value_or("").size() != 32) {
        return {{"invalid_request", "PKCE is required, with a code_challenge of the method S256"}};
    }
    if (given("nonce").size() > AuthorizationRequest::longest_nonce) {
        return {{"invalid_request", "nonce is too long"}};
    }
    if (!given("max_age").empty() && !whole_seconds(given("max_age"))) {
        return {{"invalid_request", "max_age must be a number of seconds"}};
    }
    return std::nullopt;
}

/// The service has no forms, so it cannot obey any prompt that asks for one.
std::optional<ProtocolError> prompt_error(const std::set<std::string>& prompts) {
    if (prompts.contains("none") && prompts.size() > 1) {
        return {{"invalid_request", "prompt=none goes with no other value"}};
    }
    if (prompts.contains("login")) {
        return {{"login_required", "people sign in at a terminal only"}};
    }
    if (prompts.contains("consent")) {
        return {{"consent_required", "there is no page that asks for consent"}};
    }
    if (prompts.contains("select_account")) {
        return {{"account_selection_required", "the account is that of the sign-in at the terminal"}};
    }
    return std::nullopt;
}

}  // namespace

std::string parameter(const Parameters& parameters, std::string_view name) {
    const auto found = parameters.find(name);
    return found == parameters.end() ? "" : found->second;
}

AuthorizationRequest parse_authorization_request(const Parameters& parameters) {
    const std::set<std::string> prompts = words_of(parameter(parameters, "prompt"));
    const std::optional<ProtocolError> error = flow_error(parameters);
    return {error ? error : prompt_error(prompts),
            parameter(parameters, "code_challenge"),
            parameter(parameters, "nonce"),
            parameter(parameters, "id_token_hint"),
            whole_seconds(parameter(parameters, "max_age")),
            prompts.contains("none")};
}

bool verifier_matches(std::string_view verifier, std::string_view challenge) {
    constexpr std::string_view unreserved =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~";
    return verifier.size() >= 43 && verifier.size() <= 128 &&
           verifier.find_first_not_of(unreserved) == std::string_view::npos &&
           crypto::same(base64url(crypto::sha256(verifier).view()), challenge);
}

}  // namespace aza::sso
