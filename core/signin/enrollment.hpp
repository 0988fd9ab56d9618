// Guarantee: a new secret and new backup codes replace the old ones only once the person has saved the codes.
#pragma once

#include "core/signin/flow.hpp"

namespace aza::signin {

Reply take_enrollment_code(TerminalState& state, const step::EnrollmentCode& step, const Secret& code);
Reply take_saved_codes(TerminalState& state, const step::SavedCodes& step, const QuickReturnOffer& offer);

}  // namespace aza::signin
