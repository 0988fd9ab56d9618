// Secrets from standard input. They pass through no buffer but their own, and a terminal does not echo them.
#pragma once

#include <string>

#include "core/crypto/secret.hpp"

namespace aza::admin {

/// The next line, without its end; empty when the input is over. `what` is the prompt at a terminal.
Secret read_secret_line(const std::string& what);
/// Throws BadInput when there is none.
Secret require_secret_line(const std::string& what);
/// The same for a secret that is being chosen, which a terminal asks for twice.
Secret require_new_secret(const std::string& what);

}  // namespace aza::admin
