// Guarantee: the window administers only inside a transaction that finds its session unlocked, opened for
// administration by password and second factor a short while ago, and its owner still an administrator.
#pragma once

#include "core/accounts/admin_access.hpp"
#include "core/signin/terminal_state.hpp"

namespace aza::signin {

/// Closes the session's administration unless all of that holds, and says whether it is open.
bool review_administration(Session& session, const Policy& policy, const std::optional<Account>& account,
                           Time now);

class SessionAccess final : public AdminAccess {
public:
    explicit SessionAccess(TerminalState& state) : state_(state) {}

    void transact(Store::Access access, const std::function<void(Ledger&)>& work) override;
    [[nodiscard]] const std::string& administrator() const override;

private:
    TerminalState& state_;
};

}  // namespace aza::signin
