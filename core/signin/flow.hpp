// The order of the steps, in one place. The files that check an answer call in here, and never each other.
//
//   password ─► after_password ─► code ─► after_factors ─► phone or token ─► after_new_authenticator
//                     │                      │     │                                │        │
//                  readmit                 admit  the change's own step ─► finish_change   saved codes
//                                                                                            │
//                       admit or Changed ◄─ end_offer ◄─ badge ◄─ PIN ◄─ after_saved_codes ◄─┘
#pragma once

#include "core/signin/account_update.hpp"

namespace aza::signin {

/// What follows a right password: a code, an enrollment, the change, or the grant.
Reply after_password(AccountUpdate& update, Authentication& authentication);
/// What follows the last factor that the account has.
Reply after_factors(AccountUpdate& update, Authentication& authentication);
/// What follows the right code of a phone or token that is not yet the account's.
Reply after_new_authenticator(AccountUpdate& update, Authentication& authentication, NewAuthenticator added);

enum class QuickReturnOffer { none, wanted };
Reply after_saved_codes(AccountUpdate& update, Authentication& authentication, QuickReturnOffer offer);
/// Reaches the goal for which the enrollment was made.
Reply end_offer(AccountUpdate& update, Authentication& authentication);

Reply finish_change(AccountUpdate& update, const Authentication& authentication);
/// Ends a step whose grounds have changed since it began.
Reply lose_step(AccountUpdate& update, const Authentication& authentication);

}  // namespace aza::signin
