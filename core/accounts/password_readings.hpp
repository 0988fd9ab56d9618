// zxcvbn knows ASCII letters and the US keyboard. These readings show it what a password is made of.
#pragma once

#include <string_view>
#include <vector>

#include "core/crypto/secret.hpp"

namespace aza {

/// In lower case and without accents, once with ü as u and once as ue.
std::vector<Secret> plain_spellings(std::string_view text);
/// What the same keys give on a US keyboard, if they were pressed on a Swiss, German, French or Italian one.
std::vector<Secret> us_keyboard_readings(std::string_view text);

}  // namespace aza
