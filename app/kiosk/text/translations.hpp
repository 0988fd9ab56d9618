#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "app/kiosk/text/text_keys.hpp"
#include "core/config/settings.hpp"

namespace aza::kiosk {

inline constexpr std::array languages{Language::de, Language::fr, Language::it, Language::en};

/// As in config.json: "de".
std::string_view code_of(Language language);
/// As in the translation files and in --describe.
std::string_view key_of(Text text);

/// The text with {0}, {1} and so on filled in. A value stays as it is, whatever it holds.
std::string translate(Language language, Text text, const std::vector<std::string>& values = {});

/// In the terminal's time zone, by a pattern of strftime.
std::string local_time(Time time, const char* pattern);
/// The start of the local day that is `days` after the one of `time`.
Time local_midnight(Time time, int days);

}  // namespace aza::kiosk
