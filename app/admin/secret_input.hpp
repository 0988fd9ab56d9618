// Secrets from standard input. They pass through no buffer but their own, and a terminal does not echo them.
#pragma once

#include <optional>
#include <string>

#include "core/import/secret_text.hpp"

namespace aza::admin {

struct SecretLine {
    /// As UTF-8, without the line end. Nothing when the encoding is unclear.
    std::optional<Secret> text;
    /// What release 1.0.0 took from the same input, where that is something else.
    std::optional<Secret> undecoded;
};

/// The lines of standard input, in the encoding of the first. `what` is the prompt at a terminal.
class SecretInput {
public:
    /// For a secret that exists already. Throws BadInput when there is none.
    SecretLine require_line(const std::string& what);
    /// Empty when the input is over. Throws BadInput for an unclear encoding.
    Secret read_text(const std::string& what);
    /// For a secret that is being chosen: it must be text that can be typed, and a terminal asks twice.
    Secret require_new(const std::string& what);

private:
    SecretLine read_line(const std::string& what);

    std::optional<CodeUnits> units_;
};

}  // namespace aza::admin
