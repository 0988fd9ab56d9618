#pragma once

#include <string>

namespace aza::sso {

/// A line on standard error, from any thread. The same line is written once a minute at most.
void log_trouble(const std::string& text);

}  // namespace aza::sso
