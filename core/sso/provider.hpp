// The OpenID Connect provider's rules. Guarantee: a cookie, code or token is returned only from a transaction
// that found the sign-in open and has committed; a ticket or code is spent in that same transaction.
#pragma once

#include <string>
#include <variant>

#include "core/site/site.hpp"
#include "core/sso/authorization_request.hpp"
#include "core/sso/refusal_log.hpp"
#include "core/sso/signing_keys.hpp"

namespace aza::sso {

/// Why a request was refused. `cause_name` is its outcome in the audit log.
enum class Cause {
    unknown_client,
    wrong_redirect_uri,
    wrong_client_secret,
    bad_request,
    bad_ticket,
    foreign_ticket,
    ticket_expired,
    ticket_used,
    no_ticket,
    signed_out,
    sign_in_too_old,
    other_person,
    not_in_group,
    pin_refused,
    password_alone,
    too_many_logins,
    bad_code,
    code_used,
    wrong_verifier,
    bad_token,
};
const char* cause_name(Cause cause);

struct Admission {
    std::string cookie;
    std::string start_url;
};

/// The browser goes back to a registered address, with a code or an error.
struct Redirect {
    std::string uri;
    Parameters parameters;
};

struct ClientCredentials {
    std::string id;
    std::string secret;
};

struct Tokens {
    std::string access_token;
    std::string id_token;
    Seconds expires_in;
};

/// For one thread. A store or key that fails is a Fault, and lets nobody in.
class Provider {
public:
    static constexpr Seconds code_lifetime{60};
    /// Counts from the code's issue.
    static constexpr Seconds access_token_lifetime{300};
    /// For one sign-in, within that time.
    static constexpr std::size_t most_codes = 100;

    /// `policy` gives the `iss` and `aud` that tickets must have.
    Provider(Site& site, SigningKeys& keys, std::string issuer, Policy policy);

    [[nodiscard]] const std::string& issuer() const { return issuer_; }
    [[nodiscard]] std::string discovery() const;
    std::string jwks(Time now) { return keys_.published(now); }

    std::variant<Admission, Cause> redeem_ticket(std::string_view client_name, std::string_view ticket);
    /// A Cause is for the person to read, and the browser stays.
    std::variant<Redirect, Cause> authorize(const Parameters& parameters, std::string_view cookie);
    std::variant<Tokens, ProtocolError> token(const ClientCredentials& credentials, const Parameters& form);
    /// The claims, as JSON.
    std::variant<std::string, Cause> userinfo(std::string_view access_token);

    /// For a request that could not even be read. `action` is the audit log's.
    Cause refuse_unread(const char* action);
    /// To be called now and then: writes how many refusals a flood kept out of the audit log.
    void record_unlisted_refusals();

private:
    Site& site_;
    SigningKeys& keys_;
    std::string issuer_;
    Policy policy_;
    RefusalLog refusals_;
};

}  // namespace aza::sso
