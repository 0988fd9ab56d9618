// The readers of outside bytes. Each either refuses its input in the way that its header promises, or gives
// a result that the rest of the program can rely on. Anything else leaves the target as an exception.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace aza::fuzz {

/// True when the input was accepted.
using Target = bool (*)(std::string_view input);

/// Takes every format. It has two folders of seeds, since no mutation turns CSV into XML.
bool read_token_file(std::string_view input);

/// Requests to the sign-on service. Accepted means that the last one was served.
bool answer_sso_requests(std::string_view input);

/// By the name of their folder of seeds.
const std::map<std::string, Target>& targets();

}  // namespace aza::fuzz
