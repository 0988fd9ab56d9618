#include "tests/sso/sso_practice.hpp"

#include <nlohmann/json.hpp>

#include "app/sso/form.hpp"
#include "core/sso/encoding.hpp"

namespace aza::test::rules {

std::string json_member(const std::string& json, const char* name) {
    const nlohmann::json value = nlohmann::json::parse(json).value(name, nlohmann::json(""));
    return value.is_string() ? value.get<std::string>() : value.dump();
}

std::string token_claim(const std::string& token, const char* name) {
    return json_member(sso::split_token(token).value().payload, name);
}

std::string sent_back(const sso::Response& response, const char* name) {
    REQUIRE(response.status == 303);
    const std::string& location = response.headers.at("Location");
    return sso::parameter(sso::parse_form(location.substr(location.find('?') + 1)).value(), name);
}

std::string page_cause(const sso::Response& response) {
    REQUIRE(response.status >= 400);
    REQUIRE_FALSE(response.headers.contains("Location"));
    REQUIRE_FALSE(response.headers.contains("Set-Cookie"));
    const std::size_t start = response.body.find("<code>") + 6;
    return response.body.substr(start, response.body.find("</code>") - start);
}

sso::SigningKeys& shared_signing_keys() {
    static const TemporaryFolder folder;
    static sso::SigningKeys keys(folder.path(), SiteKey(crypto::random_secret(crypto::key_size)));
    keys.create_unless_present();
    return keys;
}

SsoService::SsoService(Site opened, const Policy& policy, Clock clock)
    : site(std::move(opened)),
      provider(site, shared_signing_keys(), sso_issuer, policy),
      routes(provider, Language::en, std::move(clock), [](const Fault&) {}),
      logouts(site, shared_signing_keys(), sso_issuer) {}

SsoPractice::SsoPractice() : desk(terminal("desk")) {
    add_with_pin();
    add_client({"pacs"});
    restart_service();
}

void SsoPractice::add_client(sso::Client client) {
    client.redirect_uris = {sso_callback, sso_callback + "?tenant=2"};
    client.start_url = "https://pacs.example/";
    client.logout_uri = "https://" + client.name + ".example/logout";
    secrets[client.name] = sso::add_client(site(), client).view();
}

sso::Request SsoPractice::form_request(const std::string& path, const sso::Parameters& form) {
    return {"POST",
            "/aza" + path,
            {{"content-type", "application/x-www-form-urlencoded"}},
            sso::format_form(form)};
}

sso::Response SsoPractice::post_ticket(const std::string& ticket, const std::string& client) {
    return send(form_request("/ticket?client=" + client, {{"ticket", ticket}}));
}

std::string SsoPractice::browser(const std::string& ticket, const std::string& client) {
    const sso::Response response = post_ticket(ticket, client);
    INFO(response.body);
    REQUIRE(response.status == 303);
    const std::string& cookie = response.headers.at("Set-Cookie");
    return cookie.substr(0, cookie.find(';'));
}

sso::Parameters SsoPractice::authorization(sso::Parameters changes) {
    changes.insert({{"client_id", "pacs"},
                    {"redirect_uri", sso_callback},
                    {"response_type", "code"},
                    {"scope", "profile openid"},
                    {"state", "the state"},
                    {"code_challenge", pkce_challenge},
                    {"code_challenge_method", "S256"}});
    return changes;
}

sso::Response SsoPractice::authorize(const std::string& cookie, const sso::Parameters& changes) {
    return send({"GET", "/aza/authorize?" + sso::format_form(authorization(changes)), {{"cookie", cookie}}});
}

sso::Response SsoPractice::exchange(const std::string& code, sso::Parameters changes) {
    changes.insert({{"client_id", "pacs"},
                    {"grant_type", "authorization_code"},
                    {"code", code},
                    {"redirect_uri", sso_callback},
                    {"code_verifier", pkce_verifier}});
    changes.emplace("client_secret", secrets[changes.at("client_id")]);
    return send(form_request("/token", changes));
}

sso::Response SsoPractice::userinfo(const std::string& access_token) {
    return send({"GET", "/aza/userinfo", {{"authorization", "Bearer " + access_token}}});
}

std::string SsoPractice::log_in(const std::string& cookie, const std::string& client) {
    const sso::Parameters which{{"client_id", client}};
    const sso::Response response = exchange(sent_back(authorize(cookie, which), "code"), which);
    INFO(response.body);
    REQUIRE(response.status == 200);
    return response.body;
}

std::vector<sso::Logout> SsoPractice::logouts_after(Seconds time) {
    advance(time);
    return service->logouts.poll();
}

}  // namespace aza::test::rules
