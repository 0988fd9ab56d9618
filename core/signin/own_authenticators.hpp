// Adding to and taking from a person's authenticators, with account, vault and token records kept in step.
#pragma once

#include "core/signin/account_update.hpp"

namespace aza::signin {

/// With `replace_phones` the phones go, and the tokens stay. False, with nothing changed, when a token was
/// claimed by someone else or removed since its code was given.
[[nodiscard]] bool add_authenticator(AccountUpdate& update, const NewAuthenticator& added,
                                     bool replace_phones);
/// A token becomes free. False when the account has no such authenticator.
[[nodiscard]] bool remove_authenticator(AccountUpdate& update, const AuthenticatorInfo& unwanted);
/// All of them, with the backup codes and the PIN.
void drop_second_factor(AccountUpdate& update);

}  // namespace aza::signin
