// What applications are told, as JSON text.
#pragma once

#include <string>

#include "core/sso/sessions.hpp"

namespace aza::sso {

enum class Strength { password_alone, pin, two_factors };

Strength strength_of(const OpenSignIn& sign_in);
/// When the factors of `strength_of` were shown. An unlock does not move it.
Time auth_time_of(const OpenSignIn& sign_in);

std::string discovery_document(const std::string& issuer);
std::string userinfo_claims(const SignedIn& signed_in);
std::string id_token_claims(const std::string& issuer, const SignedIn& signed_in,
                            const Authorization& authorization, Time now);
std::string logout_token_claims(const std::string& issuer, const Session& session, const std::string& client,
                                Time now);
/// Empty if the claims have none.
std::string subject_in(std::string_view claims);

}  // namespace aza::sso
