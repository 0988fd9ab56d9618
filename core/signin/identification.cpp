#include "core/signin/identification.hpp"

#include "core/accounts/records.hpp"
#include "core/crypto/unicode.hpp"
#include "core/signin/flow.hpp"
#include "core/signin/quick_return.hpp"

namespace aza::signin {
namespace {

constexpr std::size_t shortest_badge = 4;
constexpr std::size_t longest_badge = 128;

/// Case is ignored, because Caps Lock changes what a reader types.
std::string badge_hash(const SiteKey& key, const Secret& badge) {
    const Secret id = crypto::normalized(crypto::trimmed(badge.view()), crypto::Form::case_folded);
    return crypto::to_hex(crypto::keyed_hash(key.subkey(SiteKey::Purpose::badge), {id.view()}));
}

std::optional<Identified> identified(const Policy& policy, const std::optional<Account>& account, Time now) {
    if (!account || !account->usable()) {
        return std::nullopt;
    }
    return Identified{account->person, pin_accepted(policy, *account, now)};
}

bool names_someone_else(const AccountUpdate& update, const Secret& reading) {
    const SiteKey& key = update.state.site.key();
    const std::string hash = badge_hash(key, reading);
    const std::optional<Account> holder = records::follow(update.ledger, records::by_badge, hash);
    return (holder && holder->badge == hash && holder->person.id != update.account.person.id) ||
           records::follow(update.ledger, records::by_name, records::name_hash(key, reading.view()));
}

}  // namespace

Reply take_badge(TerminalState& state, const step::Badge& step, const Secret& badge, const Secret& as_typed) {
    const SiteKey& key = state.site.key();
    const std::string hash = badge_hash(key, badge);
    const std::size_t length = crypto::count_characters(crypto::trimmed(badge.view())).value_or(0);
    // Badges arrive through the name and password fields, so one must be neither a password nor a name.
    const std::string password = badge_hash(key, step.authentication.proof->password());
    if (length < shortest_badge || length > longest_badge || hash == password ||
        badge_hash(key, as_typed) == password) {
        return Denial{Reason::badge_invalid};
    }
    return update_account(state, step.authentication,
                          [&](AccountUpdate& update, Authentication& authentication) -> Reply {
                              if (names_someone_else(update, badge) || names_someone_else(update, as_typed)) {
                                  update.ledger.audit(authentication.event("badge_taken"));
                                  return Denial{Reason::badge_taken};
                              }
                              records::repoint(update.ledger, records::by_badge, update.account.badge, hash,
                                               update.account.person.id);
                              return finish_change(update, authentication);
                          });
}

std::optional<Identified> find_by_badge(TerminalState& state, const Secret& badge) {
    if (!quick_return_offered(state.policy)) {
        return std::nullopt;
    }
    const std::string hash = badge_hash(state.site.key(), badge);
    if (!state.store.outage()) {
        try {
            return state.store.read([&](Ledger& ledger) {
                const std::optional<Account> account = records::follow(ledger, records::by_badge, hash);
                return account && account->badge == hash ? identified(state.policy, account, ledger.now())
                                                         : std::nullopt;
            });
        } catch (const Fault&) {
            // An owner's badge must not cost a password attempt, whatever the store's trouble.
        }
    }
    for (const Session& session : state.sessions.all()) {
        if (session.badge == hash) {
            return Identified{session.profile.person};
        }
    }
    return std::nullopt;
}

std::optional<Identified> find_by_id(TerminalState& state, std::string_view user_id) {
    const std::string hash = records::name_hash(state.site.key(), user_id);
    return state.store.read([&](Ledger& ledger) {
        return identified(state.policy, records::follow(ledger, records::by_name, hash), ledger.now());
    });
}

Lobby read_lobby(TerminalState& state) {
    Lobby lobby;
    state.store.read([&](Ledger& ledger) {
        lobby.never_held_account = state.store.never_held_account(ledger);
        if (!state.policy.show_recent_users) {
            return;
        }
        for (const std::string& id : records::terminal(ledger, state.site.terminal()).recent_users) {
            const std::optional<Account> account = records::account_unless_damaged(ledger, id);
            if (account && account->usable()) {
                lobby.recent_users.push_back(account->person);
            }
        }
    });
    if (!lobby.never_held_account) {
        state.store.remember_held_account();
    }
    return lobby;
}

}  // namespace aza::signin
