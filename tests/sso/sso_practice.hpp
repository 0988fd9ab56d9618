// A practice with the sign-on service, Anna with 2FA and a PIN, and the client "pacs".
#pragma once

#include "app/sso/routes.hpp"
#include "core/sso/clients.hpp"
#include "core/sso/logout_queue.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

inline const std::string sso_issuer = "https://sso.example/aza";
inline const std::string sso_callback = "https://pacs.example/callback";
/// The example of RFC 7636, appendix B.
inline const std::string pkce_verifier = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
inline const std::string pkce_challenge = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

/// A member of a JSON object, as JSON unless it is a string. Empty if it is absent.
std::string json_member(const std::string& json, const char* name);
/// The same of a JWT's payload.
std::string token_claim(const std::string& token, const char* name);
/// A parameter of the address that the browser is sent to.
std::string sent_back(const sso::Response& response, const char* name);
/// The cause that a page names, if the browser stays there and gets no cookie.
std::string page_cause(const sso::Response& response);

/// An RSA key takes long to make, so the tests share one.
sso::SigningKeys& shared_signing_keys();

struct SsoService {
    Site site;
    sso::Provider provider;
    sso::Routes routes;
    sso::LogoutQueue logouts;

    SsoService(Site opened, const Policy& policy, Clock clock);
};

struct SsoPractice : Practice {
    std::map<std::string, std::string> secrets;
    std::optional<SsoService> service;
    Terminal desk;

    SsoPractice();
    void restart_service() { service.emplace(open("server"), rules, clock()); }
    /// Fills in the addresses.
    void add_client(sso::Client client);

    static std::string ticket_of(Reply reply) {
        return std::string(expect<Grant>(std::move(reply)).terms().ticket.view());
    }
    std::string ticket() { return ticket_of(desk.sign_in(next_code())); }

    sso::Response send(const sso::Request& request) { return service->routes.answer(request); }
    static sso::Request form_request(const std::string& path, const sso::Parameters& form);
    sso::Response post_ticket(const std::string& ticket, const std::string& client = "pacs");
    /// The Cookie header of a browser that posted it.
    std::string browser(const std::string& ticket, const std::string& client = "pacs");

    // `changes` replace the parameters of a good request.
    static sso::Parameters authorization(sso::Parameters changes = {});
    sso::Response authorize(const std::string& cookie, const sso::Parameters& changes = {});
    sso::Response exchange(const std::string& code, sso::Parameters changes = {});
    sso::Response userinfo(const std::string& access_token);
    /// The token response of a login that must succeed.
    std::string log_in(const std::string& cookie, const std::string& client = "pacs");
    std::string id_token(const std::string& cookie) { return json_member(log_in(cookie), "id_token"); }

    std::vector<sso::Logout> logouts_after(Seconds time);
};

}  // namespace aza::test::rules
