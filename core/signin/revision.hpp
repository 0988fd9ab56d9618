// Guarantee: a step acts only on the account as it is inside the transaction, only while that account still
// has the credentials that the step began with, and moves on only once the transaction is committed.
#pragma once

#include <functional>

#include "core/signin/desk.hpp"

namespace aza::signin {

/// One transaction on one account. The account is saved when the work returns.
struct Revision {
    const Desk& desk;
    Ledger& ledger;
    Account account;
    /// Fits the account's vault. Null for a PIN, which opens none.
    const PasswordProof* proof = nullptr;
    /// When set, the vault is sealed with this and stored.
    const PasswordProof* reseal = nullptr;
    /// When set, it becomes the desk's session after the commit.
    std::optional<Session> session;
    std::optional<Vault> opened_vault;

    /// Opened on first use: its guarded pages take time, during which other terminals wait for the store.
    Vault& vault();
};

/// Runs the work, and then makes `step` the step under way, awaiting what the reply asks for. A reply that
/// ends it destroys it.
Reply revise(Desk& desk, Step& step, const std::function<Reply(Revision&)>& work);

/// Saves the account and its vault, and returns the session that the desk takes after the commit.
std::optional<Session> save_revision(Revision& revision);

}  // namespace aza::signin
