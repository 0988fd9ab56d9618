// The order of the steps, in one place. The files that check an answer call in here, and never each other.
//
//   password ─► after_password ─► code ─► after_factors ─► enrollment ─► saved codes ─► after_saved_codes
//                     │                      │     │                                      │         │
//                  readmit                 admit  the change's own step ─► finish_change ◄┘       admit
#pragma once

#include "core/signin/account_update.hpp"

namespace aza::signin {

/// What follows a right password: a code, an enrollment, the change, or the grant.
Reply after_password(AccountUpdate& update, Authentication& authentication);
/// What follows the last factor that the account has.
Reply after_factors(AccountUpdate& update, Authentication& authentication);
Reply offer_backup_codes(AccountUpdate& update, const Authentication& authentication,
                         std::optional<step::SavedCodes::NewPhone> new_phone);
Reply after_saved_codes(AccountUpdate& update, Authentication& authentication);
Reply finish_change(AccountUpdate& update, const Authentication& authentication);

}  // namespace aza::signin
