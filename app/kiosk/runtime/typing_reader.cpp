#include "app/kiosk/runtime/typing_reader.hpp"

#include <utility>

namespace aza::kiosk {

std::optional<event::BadgeTap> TypingReader::take(const platform::Input& input) {
    constexpr std::uint32_t longest_pause_in_line = 500;
    constexpr std::uint32_t slowest_repetition = 1500;
    if (input.repeated) {
        return std::nullopt;
    }
    if (input.milliseconds - std::exchange(last_key_, input.milliseconds) > longest_pause_in_line) {
        line_.set({});
    }
    if (input.kind == platform::Input::Kind::text) {
        line_.insert(input);
    }
    if ((input.key != platform::Key::enter && input.key != platform::Key::tab) || line_.empty()) {
        return std::nullopt;
    }
    Typed badge = line_.take();
    const bool soon = input.milliseconds - std::exchange(last_line_, input.milliseconds) < slowest_repetition;
    const bool same = std::exchange(last_badge_, badge.text.clone()).equals(badge.text.view());
    return soon && same ? std::nullopt : std::optional(event::BadgeTap{std::move(badge)});
}

}  // namespace aza::kiosk
