// The records in which a store describes its own key.
#pragma once

#include <string_view>

namespace aza {

constexpr std::string_view site_record_kind = "site";
/// The one record that is never sealed, since every key must be able to read it.
constexpr std::string_view key_check_name = "key_check";

}  // namespace aza
