// What the service keeps about one sign-in at a terminal: a single record, from the first ticket until the
// last application has heard of its end. Cookies, codes and access tokens are kept as hashes.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/accounts/documents.hpp"
#include "core/site/ledger.hpp"

namespace aza::sso {

/// An authorization code, and the access token that it was exchanged for.
struct Authorization {
    std::string code_hash;
    std::string client;
    std::string redirect_uri;
    std::string challenge;
    std::string nonce;
    Time issued;
    bool spent = false;
    std::string token_hash;
};

struct Session {
    /// The `sid`.
    std::string id;
    std::string terminal;
    /// OpenSignIn::id.
    std::string sign_in;
    std::string account;
    /// The `sub`.
    std::string subject;
    /// For the `jti` of each spent ticket, the hash of the cookie that it bought.
    std::map<std::string, std::string> cookies;
    std::vector<Authorization> authorizations;
    /// The clients that have yet to hear of its end, with their logout addresses.
    std::map<std::string, std::string> logout_uris;
    Time last_login;
    std::optional<Time> ended;
};

/// A sign-in that is open, with its owner as the store has them now.
struct SignedIn {
    Account account;
    OpenSignIn sign_in;
};

/// An id is never given out again, except after an older backup was restored. The time of creation tells
/// those two people apart.
std::string subject_of(const Account& account);
std::string session_id_of(const OpenSignIn& sign_in);

/// A secret that starts with the session's id, and so leads back to its record.
std::string new_session_token(const Session& session);
/// Takes any text. The caller still has to compare the token's hash.
std::optional<Session> session_of_token(Ledger& ledger, std::string_view token);

std::optional<Session> find_session(Ledger& ledger, std::string_view id);
/// Without the damaged ones.
std::vector<Session> all_sessions(Ledger& ledger);
void save_session(Ledger& ledger, const Session& session);
void erase_session(Ledger& ledger, const Session& session);

/// Nothing once it has ended, also where its terminal is off and still lists it.
std::optional<SignedIn> still_signed_in(Ledger& ledger, const Session& session);

}  // namespace aza::sso
