#include "core/signin/account_update.hpp"

#include "core/accounts/records.hpp"

namespace aza::signin {

Vault& AccountUpdate::vault() {
    if (!opened_vault) {
        opened_vault = account.vault ? proof->open(account.person.id, *account.vault) : Vault{};
    }
    if (!opened_vault) {
        throw Fault(Fault::Kind::damaged_record, "a vault no longer opens under its key");
    }
    return *opened_vault;
}

void AccountUpdate::save() {
    if (reseal != nullptr) {
        const VaultLock before = account.vault ? account.vault->lock : VaultLock{};
        records::replace_vault(ledger, account, reseal->seal(account.person.id, std::move(vault()), before));
    }
    records::save(ledger, account);
    if (Session* session = sessions.find(account.person.id);
        session != nullptr && session->holds_for(account)) {
        session->follow(account, state.site.terminal());
    }
}

Reply update_account(TerminalState& state, Authentication authentication,
                     const std::function<Reply(AccountUpdate&, Authentication&)>& work) {
    const Claim& claim = authentication.claim;
    bool password_fits = true;
    while (true) {
        SealedVault resealed;
        std::optional<SessionList> sessions;
        Step next;
        std::optional<Reply> reply = state.store.write([&](Ledger& ledger) -> std::optional<Reply> {
            std::optional<Account> account = records::account(ledger, claim.person.id);
            if (!password_fits || !claim.holds_for(account, ledger.now())) {
                ledger.audit(authentication.event("account_changed"));
                return Denial{Reason::account_changed};
            }
            if (account->vault && !authentication.proof->fits(account->vault->lock)) {
                resealed = *account->vault;
                return std::nullopt;
            }
            AccountUpdate update{state, ledger, std::move(*account), authentication.proof.get()};
            Reply result = work(update, authentication);
            update.save();
            sessions = std::move(update.sessions);
            next = std::move(update.next);
            return result;
        });
        if (reply) {
            if (sessions) {
                state.sessions = std::move(*sessions);
            }
            const auto* denial = std::get_if<Denial>(&*reply);
            if (denial == nullptr || denial->reason == Reason::account_changed) {
                state.step = std::move(next);
            }
            return std::move(*reply);
        }
        // A sign-in elsewhere raised the cost or upgraded the import. The new key is made outside any
        // transaction.
        auto proof = PasswordProof::check(state.site.key(), claim.person.id, resealed,
                                          authentication.proof->password(), state.policy.cost);
        password_fits = proof.has_value();
        if (proof) {
            authentication.proof = std::make_shared<PasswordProof>(std::move(*proof));
        }
    }
}

}  // namespace aza::signin
