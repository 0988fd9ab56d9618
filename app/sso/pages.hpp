// The few pages that a person can meet. Guarantee: none holds anything that a request supplied.
#pragma once

#include "app/sso/message.hpp"
#include "core/config/settings.hpp"
#include "core/sso/provider.hpp"

namespace aza::sso {

Response refusal_page(Cause cause, Language language);
Response unavailable_page(Language language);

}  // namespace aza::sso
