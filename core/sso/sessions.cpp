#include "core/sso/sessions.hpp"

#include "core/accounts/records.hpp"
#include "core/sso/documents.hpp"
#include "core/sso/encoding.hpp"

namespace aza::sso {
namespace {

constexpr std::string_view session_kind = "sso_session";
constexpr std::size_t identifier_length = 32;

std::string format_session(const Session& session) {
    Json authorizations = Json::array();
    for (const Authorization& each : session.authorizations) {
        authorizations.push_back({{"code_hash", each.code_hash},
                                  {"client", each.client},
                                  {"redirect_uri", each.redirect_uri},
                                  {"challenge", each.challenge},
                                  {"nonce", each.nonce},
                                  {"issued", epoch_seconds(each.issued)},
                                  {"spent", each.spent},
                                  {"token_hash", each.token_hash}});
    }
    return stored_document({{"id", session.id},
                            {"terminal", session.terminal},
                            {"sign_in", session.sign_in},
                            {"account", session.account},
                            {"subject", session.subject},
                            {"cookies", session.cookies},
                            {"authorizations", authorizations},
                            {"logout_uris", session.logout_uris},
                            {"last_login", epoch_seconds(session.last_login)},
                            {"ended", session.ended ? Json(epoch_seconds(*session.ended)) : Json()}});
}

Session parse_session(std::string_view text) {
    return read_document(text, [](const Json& json) {
        Session session{json.at("id"), json.at("terminal"), json.at("sign_in"), json.at("account"),
                        json.at("subject")};
        json.at("cookies").get_to(session.cookies);
        json.at("logout_uris").get_to(session.logout_uris);
        for (const Json& each : json.at("authorizations")) {
            session.authorizations.push_back(
                {each.at("code_hash"), each.at("client"), each.at("redirect_uri"), each.at("challenge"),
                 each.at("nonce"), time_in(each.at("issued")), each.at("spent"), each.at("token_hash")});
        }
        session.last_login = time_in(json.at("last_login"));
        if (!json.at("ended").is_null()) {
            session.ended = time_in(json.at("ended"));
        }
        return session;
    });
}

}  // namespace

std::string subject_of(const Account& account) {
    return token_hash("sub " + std::to_string(epoch_seconds(account.created)) + " " + account.person.id)
        .substr(0, identifier_length);
}

std::string session_id_of(const OpenSignIn& sign_in) {
    return token_hash("sid " + sign_in.id).substr(0, identifier_length);
}

std::string new_session_token(const Session& session) {
    return session.id + random_token();
}

std::optional<Session> session_of_token(Ledger& ledger, std::string_view token) {
    const std::string_view id = token.substr(0, identifier_length);
    const bool well_formed =
        id.size() == identifier_length && id.find_first_not_of("0123456789abcdef") == std::string_view::npos;
    return well_formed ? find_session(ledger, id) : std::nullopt;
}

std::optional<Session> find_session(Ledger& ledger, std::string_view id) {
    const std::optional<std::string> body = ledger.get(session_kind, id);
    return body ? std::optional(parse_session(*body)) : std::nullopt;
}

std::vector<Session> all_sessions(Ledger& ledger) {
    std::vector<Session> sessions;
    ledger.scan_sound(session_kind, [&](const std::string&, const std::string& body) {
        sessions.push_back(parse_session(body));
    });
    return sessions;
}

void save_session(Ledger& ledger, const Session& session) {
    ledger.put(session_kind, session.id, format_session(session));
}

void erase_session(Ledger& ledger, const Session& session) {
    ledger.erase(session_kind, session.id);
}

std::optional<SignedIn> still_signed_in(Ledger& ledger, const Session& session) {
    if (session.ended) {
        return std::nullopt;
    }
    for (OpenSignIn& sign_in : records::open_sign_ins(ledger, session.terminal).sign_ins) {
        if (sign_in.id != session.sign_in || sign_in.signed_out) {
            continue;
        }
        std::optional<Account> account = records::account_unless_damaged(ledger, sign_in.account);
        if (account && account->usable() && account->revocations == sign_in.revocations &&
            !account->was_signed_out(sign_in.id)) {
            return SignedIn{std::move(*account), std::move(sign_in)};
        }
    }
    return std::nullopt;
}

}  // namespace aza::sso
