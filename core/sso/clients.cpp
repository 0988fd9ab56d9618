#include "core/sso/clients.hpp"

#include "core/config/web_address.hpp"
#include "core/sso/documents.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {
namespace {

constexpr std::string_view client_kind = "sso_client";

std::string format_client(const Client& client) {
    return stored_document({{"name", client.name},
                            {"redirect_uris", client.redirect_uris},
                            {"start_url", client.start_url},
                            {"logout_uri", client.logout_uri},
                            {"groups", client.groups},
                            {"refuses_pin", client.refuses_pin},
                            {"allows_password_alone", client.allows_password_alone},
                            {"secret_hash", client.secret_hash},
                            {"created", epoch_seconds(client.created)}});
}

Client parse_client(std::string_view text) {
    return read_document(text, [](const Json& json) {
        return Client{json.at("name"),
                      json.at("redirect_uris").get<std::vector<std::string>>(),
                      json.at("start_url"),
                      json.at("logout_uri"),
                      json.at("groups").get<std::vector<std::string>>(),
                      json.at("refuses_pin"),
                      json.at("allows_password_alone"),
                      json.at("secret_hash"),
                      time_in(json.at("created"))};
    });
}

void check_client_address(const char* what, const std::string& address) try {
    parse_web_address(address);
} catch (const BadInput& error) {
    throw BadInput(std::string("the ") + what + " " + error.what());
}

void check_client_name(const std::string& name) {
    if (!is_client_name(name)) {
        throw BadInput("a client's name has 1 to 40 lower-case letters, digits, hyphens and underscores");
    }
}

}  // namespace

bool is_client_name(std::string_view name) {
    return !name.empty() && name.size() <= 40 &&
           name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string_view::npos;
}

std::optional<Client> find_client(Ledger& ledger, std::string_view name) {
    const auto body = is_client_name(name) ? ledger.get(client_kind, name) : std::nullopt;
    return body ? std::optional(parse_client(*body)) : std::nullopt;
}

Secret add_client(Site& site, Client client) {
    check_client_name(client.name);
    if (client.redirect_uris.empty()) {
        throw BadInput("a client needs a redirect address");
    }
    for (const std::string& address : client.redirect_uris) {
        check_client_address("redirect address", address);
    }
    check_client_address("start address", client.start_url);
    if (!client.logout_uri.empty()) {
        check_client_address("logout address", client.logout_uri);
    }
    Secret secret = crypto::to_hex(crypto::random_secret(32));
    client.secret_hash = token_hash(secret.view());
    site.write([&](Ledger& ledger) {
        if (find_client(ledger, client.name)) {
            throw BadInput("the client '" + client.name + "' already exists; remove it first");
        }
        client.created = ledger.now();
        ledger.put(client_kind, client.name, format_client(client));
        ledger.audit({"", "client_add", "admin", "done", client.name});
    });
    return secret;
}

std::vector<Client> list_clients(Site& site) {
    return site.read([](Ledger& ledger) {
        std::vector<Client> clients;
        ledger.scan(client_kind, [&](const std::string&, const std::string& body) {
            clients.push_back(parse_client(body));
        });
        return clients;
    });
}

void remove_client(Site& site, const std::string& name) {
    check_client_name(name);
    site.write([&](Ledger& ledger) {
        // The bare row is asked for, so that a damaged client can be removed too.
        if (!ledger.transaction().get(client_kind, name)) {
            throw BadInput("there is no client '" + name + "'");
        }
        ledger.erase(client_kind, name);
        ledger.audit({"", "client_remove", "admin", "done", name});
    });
}

}  // namespace aza::sso
