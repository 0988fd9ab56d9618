// The only place where a Grant is made.
#pragma once

#include "core/signin/revision.hpp"

namespace aza::signin {

/// Records a sign-in whose factors have passed. For the owner of the session here it resumes that session.
Grant admit(Revision& revision, FirstFactor first, SecondFactor second);
/// Records that the session's owner gave the password.
Grant readmit(Revision& revision);
Grant readmit_during_outage(Session& session);

/// The account has a second factor, or owes one, and this terminal does not ask for it.
bool skips_second_factor(const Policy& policy, const Account& account);
constexpr const char* skipped_detail = "second_factor_skipped";

}  // namespace aza::signin
