#pragma once

#include <functional>
#include <string>

#include "core/site/ledger.hpp"

namespace aza {

/// How an administrator at the window reaches the store. The command line needs none: it holds the site key.
class AdminAccess {
public:
    virtual ~AdminAccess() = default;

    /// Runs the work in a transaction that first finds administration still open, or throws Refusal (closed).
    virtual void transact(Store::Access access, const std::function<void(Ledger&)>& work) = 0;
    /// The administrator's id. Only inside that work.
    [[nodiscard]] virtual const std::string& administrator() const = 0;
};

}  // namespace aza
