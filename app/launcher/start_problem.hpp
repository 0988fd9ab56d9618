#pragma once

#include <string>
#include <utility>

#include "core/base/fault.hpp"

namespace aza::launcher {

/// Why the kiosk refuses to start, in a form that the screen can translate.
class StartProblem : public BadInput {
public:
    enum class Kind { users, permissions, missing_program, address };

    StartProblem(Kind problem, const std::string& cause, std::string about = {})
        : BadInput(cause), kind(problem), subject(std::move(about)) {}

    Kind kind;
    /// The path for `permissions`, and the program for `missing_program`.
    std::string subject;
};

}  // namespace aza::launcher
