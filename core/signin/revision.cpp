#include "core/signin/revision.hpp"

#include "core/accounts/records.hpp"
#include "core/base/overloaded.hpp"

namespace aza::signin {
namespace {

Step::Awaits awaited_after(const Reply& reply, Step::Awaits before) {
    using Awaits = Step::Awaits;
    return std::visit(Overloaded{[&](const Denial& denial) {
                                     return denial.reason == Reason::account_changed ? Awaits::nothing
                                                                                     : before;
                                 },
                                 [](const Grant&) { return Awaits::nothing; },
                                 [](const Changed&) { return Awaits::nothing; },
                                 [](const NeedCode&) { return Awaits::code; },
                                 [](const NeedEnrollment&) { return Awaits::enrollment_code; },
                                 [](const ShowBackupCodes&) { return Awaits::saved_codes; },
                                 [](const NeedNewPassword&) { return Awaits::new_password; },
                                 [](const NeedNewPin&) { return Awaits::new_pin; },
                                 [](const NeedBadge&) { return Awaits::badge; }},
                      reply);
}

Reply settle_step(Desk& desk, Step& step, Reply reply) {
    step.awaits = awaited_after(reply, step.awaits);
    if (step.awaits == Step::Awaits::nothing) {
        desk.step.reset();
    } else if (!desk.step || &*desk.step != &step) {
        desk.step = std::move(step);
    }
    return reply;
}

}  // namespace

Vault& Revision::vault() {
    if (!opened_vault) {
        opened_vault = account.vault ? proof->open(account.person.id, *account.vault) : Vault{};
    }
    if (!opened_vault) {
        throw Fault(Fault::Kind::damaged_record, "a vault no longer opens under its key");
    }
    return *opened_vault;
}

std::optional<Session> save_revision(Revision& revision) {
    Account& account = revision.account;
    if (revision.reseal != nullptr) {
        records::replace_vault(revision.ledger, account,
                               revision.reseal->seal(account.person.id, std::move(revision.vault())));
    }
    records::save(revision.ledger, account);

    std::optional<Session> session = revision.session ? revision.session : revision.desk.session;
    if (session && session->holds_for(account)) {
        session->follow(account, revision.desk.site.terminal());
    }
    return session;
}

Reply revise(Desk& desk, Step& step, const std::function<Reply(Revision&)>& work) {
    bool password_fits = true;
    while (true) {
        SealedVault resealed;
        std::optional<Session> session = desk.session;
        std::optional<Reply> reply = desk.store.write([&](Ledger& ledger) -> std::optional<Reply> {
            std::optional<Account> account = records::account(ledger, step.person.id);
            if (!password_fits || !step.holds_for(account, ledger.now())) {
                ledger.audit(step.event("account_changed"));
                return Denial{Reason::account_changed};
            }
            if (account->vault && !step.proof.value().fits(account->vault->lock)) {
                resealed = *account->vault;
                return std::nullopt;
            }
            Revision revision{desk, ledger, std::move(*account), &step.proof.value()};
            Reply result = work(revision);
            session = save_revision(revision);
            return result;
        });
        if (reply) {
            desk.session = std::move(session);
            return settle_step(desk, step, std::move(*reply));
        }
        // A sign-in elsewhere raised the cost or upgraded the import. The new key is made outside any
        // transaction.
        auto proof = PasswordProof::check(desk.site.key(), step.person.id, resealed, step.proof->password(),
                                          desk.policy.cost);
        password_fits = proof.has_value();
        if (proof) {
            step.proof = std::move(proof);
        }
    }
}

}  // namespace aza::signin
