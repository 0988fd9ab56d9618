// The applications that may ask for logins. Guarantee: of a client's secret only its hash is stored.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/site/site.hpp"

namespace aza::sso {

struct Client {
    /// Also its `client_id`.
    std::string name;
    /// Compared character by character.
    std::vector<std::string> redirect_uris;
    /// Where a browser goes once its ticket has passed.
    std::string start_url;
    /// For back-channel logout. May be empty.
    std::string logout_uri;
    /// A person must be in one of them. Empty admits everyone.
    std::vector<std::string> groups;
    bool refuses_pin = false;
    bool allows_password_alone = false;

    std::string secret_hash;
    Time created;
};

/// Lower-case letters, digits, hyphens and underscores, 40 at most.
bool is_client_name(std::string_view name);
/// Takes any text as the name.
std::optional<Client> find_client(Ledger& ledger, std::string_view name);

/// Returns its secret. Throws BadInput for a bad name or address, and for a name that is taken.
Secret add_client(Site& site, Client client);
std::vector<Client> list_clients(Site& site);
void remove_client(Site& site, const std::string& name);

}  // namespace aza::sso
