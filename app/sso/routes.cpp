#include "app/sso/routes.hpp"

#include <algorithm>

#include "app/sso/form.hpp"
#include "app/sso/pages.hpp"
#include "core/base/display_text.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {
namespace {

/// Empty unless it was sent exactly once.
std::string_view single_header(const Request& request, const std::string& name) {
    return request.headers.count(name) == 1 ? request.headers.find(name)->second : std::string_view();
}

/// `prefix` is in lower case.
bool starts_in_any_case(std::string_view text, std::string_view prefix) {
    return text.size() >= prefix.size() &&
           std::equal(prefix.begin(), prefix.end(), text.begin(), [](char wanted, char letter) {
               return wanted == (letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
           });
}

std::optional<Parameters> posted_form(const Request& request) {
    const bool is_form =
        starts_in_any_case(single_header(request, "content-type"), "application/x-www-form-urlencoded");
    return is_form || request.body.empty() ? parse_form(request.body) : std::nullopt;
}

/// Empty unless there is exactly one: a second was planted by a neighbouring host.
std::string_view single_cookie(const Request& request, const std::string& name) {
    std::vector<std::string_view> values;
    for (auto [header, end] = request.headers.equal_range("cookie"); header != end; ++header) {
        for (std::string_view rest = header->second; !rest.empty();) {
            std::string_view pair = rest.substr(0, rest.find(';'));
            rest.remove_prefix(std::min(pair.size() + 1, rest.size()));
            pair.remove_prefix(std::min(pair.find_first_not_of(' '), pair.size()));
            if (pair.starts_with(name + "=")) {
                values.push_back(pair.substr(name.size() + 1));
            }
        }
    }
    return values.size() == 1 ? values.front() : std::string_view();
}

/// Nothing if the request gives them in two ways (RFC 6749, section 2.3). Unreadable ones are empty.
std::optional<ClientCredentials> client_credentials(const Request& request, const Parameters& form) {
    const ClientCredentials posted{parameter(form, "client_id"), parameter(form, "client_secret")};
    if (!request.headers.contains("authorization")) {
        return posted;
    }
    const std::string_view header = single_header(request, "authorization");
    const std::string pair =
        starts_in_any_case(header, "basic ") ? from_base64(header.substr(6)).value_or("") : "";
    const std::size_t colon = pair.find(':');
    if (colon == std::string::npos) {
        return ClientCredentials{};
    }
    const ClientCredentials basic{decode_form_text(pair.substr(0, colon)).value_or(""),
                                  decode_form_text(pair.substr(colon + 1)).value_or("")};
    const bool conflict = !posted.secret.empty() || (!posted.id.empty() && posted.id != basic.id);
    return conflict ? std::nullopt : std::optional(basic);
}

Response json_response(unsigned status, std::string json) {
    return {status, {{"Content-Type", "application/json"}}, std::move(json)};
}

Response error_response(unsigned status, const ProtocolError& error) {
    return json_response(status, "{\"error\":" + json_quoted(error.code) +
                                     ",\"error_description\":" + json_quoted(error.description) + "}");
}

Response see_other(std::string location) {
    return {303, {{"Location", std::move(location)}}};
}

Response only_by(const char* methods) {
    return {405, {{"Allow", methods}}};
}

}  // namespace

Routes::Routes(Provider& provider, Language language, Clock clock, std::function<void(const Fault&)> on_fault)
    : provider_(provider),
      address_(parse_issuer_address(provider.issuer())),
      language_(language),
      clock_(std::move(clock)),
      on_fault_(std::move(on_fault)) {}

Response Routes::answer(const Request& request) {
    const std::string_view target = request.target;
    const std::string_view path = target.substr(0, target.find('?'));
    const std::string_view endpoint =
        path.starts_with(address_.path) ? path.substr(address_.path.size()) : "?";
    Response response;
    try {
        response = target.size() > Request::longest_target ? Response{414}
                   : request.body.size() > Request::longest_body
                       ? Response{413}
                       : dispatch(request, endpoint, target.substr(std::min(path.size() + 1, target.size())));
    } catch (const Fault& fault) {
        on_fault_(fault);
        response = endpoint == "/ticket" || endpoint == "/authorize"
                       ? unavailable_page(language_)
                       : error_response(503, {"temporarily_unavailable", "the store or the key has failed"});
    }
    response.headers.insert(
        {{"Cache-Control", "no-store"},
         {"Pragma", "no-cache"},
         {"Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"},
         {"Referrer-Policy", "no-referrer"},
         {"X-Content-Type-Options", "nosniff"}});
    return response;
}

Response Routes::dispatch(const Request& request, std::string_view endpoint, std::string_view query) {
    const bool get = request.method == "GET";
    const bool post = request.method == "POST";
    if (endpoint == "/.well-known/openid-configuration") {
        return get ? json_response(200, provider_.discovery()) : only_by("GET");
    }
    if (endpoint == "/jwks") {
        return get ? json_response(200, provider_.jwks(clock_())) : only_by("GET");
    }
    if (endpoint == "/ticket" && post) {
        return ticket(request, query);
    }
    if (endpoint == "/authorize") {
        return get || post ? authorize(request, query) : only_by("GET, POST");
    }
    if (endpoint == "/token") {
        return post ? token(request) : only_by("POST");
    }
    if (endpoint == "/userinfo") {
        return get || post ? userinfo(request) : only_by("GET, POST");
    }
    Response page = refusal_page(Cause::no_ticket, language_);
    if (endpoint == "/ticket") {
        page.status = 405;
        page.headers["Allow"] = "POST";
    } else {
        page.status = endpoint.empty() || endpoint == "/" ? 200 : 404;
    }
    return page;
}

Response Routes::ticket(const Request& request, std::string_view query) {
    const std::optional<Parameters> parameters = parse_form(query);
    const std::optional<Parameters> form = posted_form(request);
    // A ticket comes from a local file. A web page that posts one wants to pass its reader off as another.
    const std::string_view origin = single_header(request, "origin");
    const bool from_web = request.headers.contains("origin") && origin != "null" && origin != "file://";
    if (!parameters || !form || from_web) {
        return refusal_page(provider_.refuse_unread("sso_ticket"), language_);
    }
    const auto result = provider_.redeem_ticket(parameter(*parameters, "client"), parameter(*form, "ticket"));
    if (const Cause* cause = std::get_if<Cause>(&result)) {
        return refusal_page(*cause, language_);
    }
    const auto& admission = std::get<Admission>(result);
    Response response = see_other(admission.start_url);
    // Strict would be withheld from redirects that began at a file. The path keeps the cookie from
    // applications on the same host, whatever their port.
    response.headers["Set-Cookie"] = cookie_name() + "=" + admission.cookie + "; Path=" + address_.path +
                                     "/authorize; HttpOnly; SameSite=Lax" +
                                     (address_.https ? "; Secure" : "");
    return response;
}

Response Routes::authorize(const Request& request, std::string_view query) {
    const bool posted = request.method == "POST";
    const std::optional<Parameters> parameters = posted ? posted_form(request) : parse_form(query);
    if (!parameters) {
        return refusal_page(provider_.refuse_unread("sso_login"), language_);
    }
    const std::string_view cookie = single_cookie(request, cookie_name());
    if (posted && cookie.empty()) {
        // A browser withholds the cookie from another site's form, but not from the GET that follows.
        return see_other(address_.path + "/authorize?" + format_form(*parameters));
    }
    const auto result = provider_.authorize(*parameters, cookie);
    if (const Cause* cause = std::get_if<Cause>(&result)) {
        return refusal_page(*cause, language_);
    }
    const auto& redirect = std::get<Redirect>(result);
    return see_other(redirect.uri + (redirect.uri.find('?') == std::string::npos ? "?" : "&") +
                     format_form(redirect.parameters));
}

Response Routes::token(const Request& request) {
    const std::optional<Parameters> form = posted_form(request);
    const std::optional<ClientCredentials> credentials =
        form ? client_credentials(request, *form) : std::nullopt;
    if (!form || !credentials) {
        provider_.refuse_unread("sso_login");
        return error_response(400,
                              {"invalid_request", "the form is malformed, or names the client in two ways"});
    }
    const auto result = provider_.token(*credentials, *form);
    if (const auto* error = std::get_if<ProtocolError>(&result)) {
        Response response = error_response(400, *error);
        if (std::string_view(error->code) == "invalid_client") {
            response.status = 401;
            response.headers["WWW-Authenticate"] = "Basic realm=\"aza-kiosk-sso\"";
        }
        return response;
    }
    const auto& tokens = std::get<Tokens>(result);
    return json_response(
        200, R"({"token_type":"Bearer","scope":"openid profile email groups","access_token":)" +
                 json_quoted(tokens.access_token) + ",\"id_token\":" + json_quoted(tokens.id_token) +
                 ",\"expires_in\":" + std::to_string(tokens.expires_in.count()) + "}");
}

Response Routes::userinfo(const Request& request) {
    const std::string_view header = single_header(request, "authorization");
    const std::string access_token =
        starts_in_any_case(header, "bearer ") ? std::string(header.substr(7))
        : request.method == "POST" ? parameter(posted_form(request).value_or(Parameters{}), "access_token")
                                   : "";
    const auto result = provider_.userinfo(access_token);
    if (const Cause* cause = std::get_if<Cause>(&result)) {
        Response response = error_response(401, {"invalid_token", cause_name(*cause)});
        response.headers["WWW-Authenticate"] =
            access_token.empty() ? "Bearer" : "Bearer error=\"invalid_token\"";
        return response;
    }
    return json_response(200, std::get<std::string>(result));
}

std::string Routes::cookie_name() const {
    return address_.https ? "__Secure-aza_sso" : "aza_sso";
}

}  // namespace aza::sso
