// Guarantee: a step acts only on the account as it is inside the transaction, only while that account still
// has the credentials that the step began with, and moves on only once the transaction is committed.
#pragma once

#include <functional>

#include "core/signin/terminal_state.hpp"

namespace aza::signin {

/// One transaction on one account. It cannot touch the terminal's state, only say what that will become.
struct AccountUpdate {
    const TerminalState& state;
    Ledger& ledger;
    Account account;
    /// Fits the account's vault. Null for a PIN, which opens none.
    const PasswordProof* proof = nullptr;
    /// When set, the vault is sealed with this and stored.
    const PasswordProof* reseal = nullptr;
    /// The terminal's sessions after the commit.
    SessionList sessions = state.sessions;
    /// The step after the commit, unless the reply is a Denial.
    Step next;
    std::optional<Vault> opened_vault;

    /// Opened on first use: its guarded pages take time, during which other terminals wait for the store.
    Vault& vault();
    /// Writes the account and its vault.
    void save();
};

/// Runs the work and commits it. A Denial other than account_changed leaves the step as it was; any other
/// reply destroys it. The work gets its own copy of the authentication, to hand on to the next step.
Reply update_account(TerminalState& state, Authentication authentication,
                     const std::function<Reply(AccountUpdate&, Authentication&)>& work);

}  // namespace aza::signin
