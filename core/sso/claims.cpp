#include "core/sso/claims.hpp"

#include "core/sso/documents.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {
namespace {

constexpr Seconds id_token_lifetime{300};
constexpr Seconds logout_token_lifetime{120};

Json person_claims(const SignedIn& signed_in) {
    const Person& person = signed_in.account.person;
    Json claims{{"sub", subject_of(signed_in.account)},
                {"preferred_username", person.id},
                {"name", person.name},
                {"groups", person.groups}};
    if (!person.email.empty()) {
        claims["email"] = person.email;
    }
    return claims;
}

Json amr_of(const OpenSignIn& sign_in) {
    switch (strength_of(sign_in)) {
        case Strength::two_factors: return Json::array({"pwd", "otp", "mfa"});
        case Strength::pin: return Json::array({"pin"});
        case Strength::password_alone: break;
    }
    return Json::array({"pwd"});
}

}  // namespace

Strength strength_of(const OpenSignIn& sign_in) {
    // A second factor follows a plus sign: see signin::method_name.
    return sign_in.method == "pin"                         ? Strength::pin
           : sign_in.method.find('+') != std::string::npos ? Strength::two_factors
                                                           : Strength::password_alone;
}

Time auth_time_of(const OpenSignIn& sign_in) {
    return strength_of(sign_in) == Strength::pin ? sign_in.since : sign_in.full_sign_in;
}

std::string discovery_document(const std::string& issuer) {
    const std::string base = issuer.substr(0, issuer.size() - (issuer.ends_with('/') ? 1 : 0));
    // Left out, response modes, grant types and request_uri would default to more than there is.
    return json_text(
        {{"issuer", issuer},
         {"authorization_endpoint", base + "/authorize"},
         {"token_endpoint", base + "/token"},
         {"userinfo_endpoint", base + "/userinfo"},
         {"jwks_uri", base + "/jwks"},
         {"scopes_supported", Json::array({"openid", "profile", "email", "groups"})},
         {"response_types_supported", Json::array({"code"})},
         {"response_modes_supported", Json::array({"query"})},
         {"grant_types_supported", Json::array({"authorization_code"})},
         {"subject_types_supported", Json::array({"public"})},
         {"id_token_signing_alg_values_supported", Json::array({"RS256"})},
         {"token_endpoint_auth_methods_supported",
          Json::array({"client_secret_basic", "client_secret_post"})},
         {"code_challenge_methods_supported", Json::array({"S256"})},
         {"claims_supported", Json::array({"iss", "aud", "exp", "iat", "nonce", "sub", "preferred_username",
                                           "name", "email", "groups", "sid", "amr", "auth_time"})},
         {"request_uri_parameter_supported", false},
         {"authorization_response_iss_parameter_supported", true},
         {"backchannel_logout_supported", true},
         {"backchannel_logout_session_supported", true}});
}

std::string userinfo_claims(const SignedIn& signed_in) {
    return json_text(person_claims(signed_in));
}

std::string id_token_claims(const std::string& issuer, const SignedIn& signed_in,
                            const Authorization& authorization, Time now) {
    Json claims = person_claims(signed_in);
    claims.update({{"iss", issuer},
                   {"aud", authorization.client},
                   {"iat", epoch_seconds(now)},
                   {"exp", epoch_seconds(now + id_token_lifetime)},
                   {"sid", session_id_of(signed_in.sign_in)},
                   {"amr", amr_of(signed_in.sign_in)},
                   {"auth_time", epoch_seconds(auth_time_of(signed_in.sign_in))}});
    if (!authorization.nonce.empty()) {
        claims["nonce"] = authorization.nonce;
    }
    return json_text(claims);
}

std::string logout_token_claims(const std::string& issuer, const Session& session, const std::string& client,
                                Time now) {
    return json_text({{"iss", issuer},
                      {"aud", client},
                      {"iat", epoch_seconds(now)},
                      {"exp", epoch_seconds(now + logout_token_lifetime)},
                      {"jti", random_token()},
                      {"sub", session.subject},
                      {"sid", session.id},
                      {"events", {{"http://schemas.openid.net/event/backchannel-logout", Json::object()}}}});
}

std::string subject_in(std::string_view claims) try {
    return Json::parse(claims).at("sub");
} catch (const Json::exception&) {
    return {};
}

}  // namespace aza::sso
