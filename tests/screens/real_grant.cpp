#include "tests/screens/real_grant.hpp"

#include "core/signin/gate.hpp"
#include "tests/core/support/test_site.hpp"

namespace aza::test {

Grant real_grant(const std::string& user_id, bool resumed) {
    TestSite practice;
    Gate gate(practice.site(), practice.policy(), practice.clock());
    const Secret password("Lawine-Teekanne-48-Segel");
    Reply reply = gate.first_account({user_id, "Name of " + user_id}, password);
    if (resumed) {
        gate.lock(Gate::LockCause::button);
        reply = gate.unlock(password);
    }
    return std::get<Grant>(std::move(reply));
}

}  // namespace aza::test
