#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "app/kiosk/text/text_keys.hpp"
#include "core/base/fault.hpp"
#include "core/signin/gate.hpp"

namespace aza::kiosk {

using Instant = std::chrono::steady_clock::time_point;

/// The one message on a screen: what went wrong or right, and what to do next.
struct Notice {
    enum class Tone { information, success, warning, error };

    Text text;
    Tone tone = Tone::error;
    /// For the text's placeholders.
    std::vector<std::string> values;
    /// The end of a limit. The screen counts down to it.
    std::optional<Instant> until;
    /// Where the first value is a person's name, what stands in if that cannot be drawn.
    std::string user_id;
    /// Whom it is about, where that is not whoever stands at the terminal.
    std::optional<Person> subject;
    /// Other words for the same message, which keeps its key in --describe.
    std::optional<Text> wording;
    /// For one that may stand above an application, which no other screen would come to clear.
    std::optional<Instant> expires;
};

inline Notice notice_about(const Person& person, Text text, Notice::Tone tone) {
    return {.text = text, .tone = tone, .values = {person.name}, .user_id = person.id};
}

Notice notice_for(const Denial& denial, Instant now);
Text text_for(Fault::Kind fault);
/// Why an application ended.
Notice notice_for(Gate::Departure departure);

/// As minutes and seconds: "4:05".
std::string minutes_and_seconds(Seconds span);

}  // namespace aza::kiosk
