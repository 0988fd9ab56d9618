// Questions on standard error, answered by a flag or by a line of standard input.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace aza::admin {

struct Question {
    std::string text;
    const char* flag;
    /// The flag's value.
    std::optional<std::string> given;
    /// What an empty line means. Without it, an answer is needed.
    std::optional<std::string> usual;
};

class Questions {
public:
    /// When `silent`, nothing is asked, and the usual answers apply.
    explicit Questions(bool silent) : silent_(silent) {}

    /// `take` throws BadInput to refuse an answer. A person at a terminal is then asked again.
    void ask(const Question& question, const std::function<void(const std::string&)>& take) const;
    /// Whether a person is there to be asked.
    [[nodiscard]] bool interactive() const;

private:
    bool silent_;
};

/// Nothing at the end of the input.
std::optional<std::string> prompt_line(const std::string& prompt);

}  // namespace aza::admin
