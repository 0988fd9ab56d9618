// An input is up to eight requests with a line "===" between them. Each has a line "METHOD TARGET", headers
// as "name: value", an empty line and the body. No mutation finds a secret, so $TICKET, $SECRET, $COOKIE,
// $CODE and $TOKEN stand for the real ones, as far as the requests before have earned them.
#include "app/sso/form.hpp"
#include "app/sso/routes.hpp"
#include "core/accounts/directory.hpp"
#include "core/signin/gate.hpp"
#include "core/sso/clients.hpp"
#include "core/sso/logout_queue.hpp"
#include "tests/core/support/test_site.hpp"
#include "tests/fuzz/targets.hpp"

namespace aza::fuzz {
namespace {

using Placeholders = std::map<std::string, std::string>;

const std::string fuzzed_issuer = "https://sso.example";
const std::string fuzzed_application = "https://pacs.example/";

void insist_of_answer(bool holds, const char* claim) {
    if (!holds) {
        throw std::logic_error(std::string("not true: ") + claim);
    }
}

std::string_view take_until(std::string_view& text, std::string_view separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + separator.size(), text.size()));
    return part;
}

std::string_view text_between(std::string_view text, std::string_view before, std::string_view after) {
    take_until(text, before);
    return take_until(text, after);
}

sso::Request request_from(std::string text, const Placeholders& placeholders) {
    for (const auto& [name, value] : placeholders) {
        for (auto place = text.find(name); place != std::string::npos; place = text.find(name, place)) {
            text.replace(place, name.size(), value);
        }
    }
    std::string_view rest = text;
    std::string_view line = take_until(rest, "\n");
    sso::Request request{std::string(take_until(line, " "))};
    request.target = line;
    while (!(line = take_until(rest, "\n")).empty()) {
        const std::string_view name = take_until(line, ": ");
        request.headers.emplace(name, line);
    }
    request.body = take_until(rest, "\n");
    return request;
}

/// Also learns the secrets that it hands out.
void check_answer(sso::Response response, Placeholders& placeholders) {
    insist_of_answer(response.status < 500, "no request makes the store fail");
    for (const auto& header : response.headers) {
        insist_of_answer(std::all_of(header.second.begin(), header.second.end(),
                                     [](char letter) { return letter >= ' ' && letter <= '~'; }),
                         "headers are printable");
    }
    const std::string location = response.headers["Location"];
    insist_of_answer(
        location.empty() || location.starts_with(fuzzed_application) || location.starts_with("/authorize?"),
        "a browser goes to no other address");
    insist_of_answer(std::count(response.body.begin(), response.body.end(), '<') <= 15,
                     "a page gains no markup");
    if (response.headers.contains("Set-Cookie")) {
        insist_of_answer(!placeholders.contains("$COOKIE"), "a ticket passes once");
        placeholders["$COOKIE"] = text_between(response.headers["Set-Cookie"], "=", ";");
    }
    if (location.starts_with(fuzzed_application + "callback?code=")) {
        insist_of_answer(placeholders.contains("$COOKIE"), "a code needs a ticket");
        placeholders["$CODE"] = text_between(location, "code=", "&");
    }
    if (const auto token = text_between(response.body, R"("access_token":")", "\""); !token.empty()) {
        insist_of_answer(placeholders.contains("$CODE"), "a token needs a code");
        placeholders["$TOKEN"] = token;
    }
}

struct FuzzedService : test::TestSite {
    const Secret password{"Lawine-Teekanne-48-Segel"};
    const Secret secret = sso::add_client(site(), {.name = "pacs",
                                                   .redirect_uris = {fuzzed_application + "callback"},
                                                   .start_url = fuzzed_application,
                                                   .allows_password_alone = true});
    sso::SigningKeys keys{data_folder(), site().key()};
    sso::Provider provider{site(), keys, fuzzed_issuer, policy()};
    sso::Routes routes{provider, Language::en, clock(), [](const Fault&) {}};
    sso::LogoutQueue logouts{site(), keys, fuzzed_issuer};
    Gate gate{site(), policy(), clock()};

    FuzzedService() {
        keys.create_unless_present();
        Directory(site(), policy()).add({"anna", "Anna Beispiel"}, password);
    }
};

}  // namespace

bool answer_sso_requests(std::string_view input) {
    static FuzzedService service;
    const Reply reply = service.gate.password(Secret("anna"), service.password);
    Placeholders placeholders{{"$TICKET", std::string(std::get<Grant>(reply).terms().ticket.view())},
                              {"$SECRET", std::string(service.secret.view())}};
    bool served = false;
    for (int count = 0; count < 8 && !input.empty(); ++count) {
        sso::Response response =
            service.routes.answer(request_from(std::string(take_until(input, "\n===\n")), placeholders));
        served = response.status < 400;
        check_answer(std::move(response), placeholders);
    }
    service.gate.sign_out(Gate::Departure::sign_out);
    service.logouts.poll();
    return served;
}

}  // namespace aza::fuzz
