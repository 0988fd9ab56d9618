#pragma once

#include <string>

#include "core/base/fault.hpp"

namespace aza {

/// Why an administrator's request changed nothing. The text is for the command line, the cause for the
/// window.
class Refusal : public BadInput {
public:
    enum class Cause {
        /// Administration is not open, or no longer.
        closed,
        unknown_user,
        id_taken,
        /// The id was a removed account's.
        id_retired,
        invalid_id,
        invalid_name,
        invalid_specialty,
        invalid_clinic,
        invalid_email,
        invalid_groups,
        /// A reset's note or reason.
        invalid_statement,
        /// No invitation for someone who has a password, or who is disabled.
        has_password,
        disabled,
        /// Nobody resets themselves.
        own_account,
        last_administrator,
    };

    Refusal(Cause cause, const std::string& text) : BadInput(text), cause_(cause) {}
    [[nodiscard]] Cause cause() const { return cause_; }

private:
    Cause cause_;
};

}  // namespace aza
