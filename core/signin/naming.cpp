// Tiles and badges. They name a person and prove nothing.
#include "core/accounts/records.hpp"
#include "core/crypto/unicode.hpp"
#include "core/signin/steps.hpp"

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

}  // namespace

Reply take_badge(Desk& desk, const Secret& badge) {
    Step& step = desk.step.value();
    const SiteKey& key = desk.site.key();
    const std::string hash = badge_hash(key, badge);
    const std::size_t length = crypto::count_characters(crypto::trimmed(badge.view())).value_or(0);
    // Badges arrive through the name and password fields, so one must be neither a password nor a name.
    if (length < shortest_badge || length > longest_badge ||
        hash == badge_hash(key, step.proof.value().password())) {
        return Denial{Reason::badge_invalid};
    }
    return revise(desk, step, [&](Revision& revision) -> Reply {
        Ledger& ledger = revision.ledger;
        const std::optional<Account> holder = records::follow(ledger, records::by_badge, hash);
        if ((holder && holder->badge == hash && holder->person.id != step.person.id) ||
            records::follow(ledger, records::by_name, records::name_hash(key, badge.view()))) {
            ledger.audit(step.event("badge_taken"));
            return Denial{Reason::badge_taken};
        }
        records::repoint(ledger, records::by_badge, revision.account.badge, hash, step.person.id);
        return finish_change(revision, step);
    });
}

std::optional<Identified> find_by_badge(Desk& desk, const Secret& badge) {
    if (!quick_return_offered(desk.policy)) {
        return std::nullopt;
    }
    const std::string hash = badge_hash(desk.site.key(), badge);
    if (!desk.store.outage()) {
        try {
            return desk.store.read([&](Ledger& ledger) {
                const std::optional<Account> account = records::follow(ledger, records::by_badge, hash);
                return account && account->badge == hash ? identified(desk.policy, account, ledger.now())
                                                         : std::nullopt;
            });
        } catch (const Fault&) {
            // The owner's badge must not cost a password attempt, whatever the store's trouble.
        }
    }
    if (desk.session && desk.session->badge == hash) {
        return Identified{desk.session->profile.person};
    }
    return std::nullopt;
}

std::optional<Identified> find_by_id(Desk& desk, std::string_view user_id) {
    const std::string hash = records::name_hash(desk.site.key(), user_id);
    return desk.store.read([&](Ledger& ledger) {
        return identified(desk.policy, records::follow(ledger, records::by_name, hash), ledger.now());
    });
}

Lobby read_lobby(Desk& desk) {
    Lobby lobby;
    desk.store.read([&](Ledger& ledger) {
        lobby.never_held_account = never_held_account(desk, ledger);
        if (!desk.policy.show_recent_users) {
            return;
        }
        for (const std::string& id : records::terminal(ledger, desk.site.terminal()).recent_users) {
            const std::optional<Account> account = records::account_unless_damaged(ledger, id);
            if (account && account->usable()) {
                lobby.recent_users.push_back(account->person);
            }
        }
    });
    if (!lobby.never_held_account) {
        desk.store.remember_held_account();
    }
    return lobby;
}

}  // namespace aza::signin
