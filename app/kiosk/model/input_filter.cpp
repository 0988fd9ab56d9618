#include "app/kiosk/model/input_filter.hpp"

#include <utility>

namespace aza::kiosk {
namespace {

/// Someone may stop this long in the middle of a password, with their eyes on the keys.
constexpr Seconds longest_hesitation{10};
/// Whoever stops this long after the screen has changed has seen it.
constexpr std::chrono::milliseconds pause_on_keyboard{1500};
constexpr std::chrono::milliseconds pause_on_screen{2000};

}  // namespace

bool InputFilter::admits(const platform::Input& input, bool on_key, const Model& model, Instant now) {
    using Kind = platform::Input::Kind;
    const bool is_key = input.kind == Kind::text || input.kind == Kind::key ||
                        input.raw.kind == platform::RawKey::Kind::press;
    if (!is_key && input.kind != Kind::press) {
        return true;
    }
    const HeldKey key{model.visit, input.key};
    if (input.repeated) {
        return held_ == key;
    }
    const bool admitted =
        !only_calls_attention(input, model) && !continues_interrupted_line(input, on_key, now);
    if (is_key) {
        held_ = admitted ? std::optional(key) : std::nullopt;
    }
    return admitted;
}

void InputFilter::interrupt(Instant now) {
    if (line_ && now - line_->last_key <= longest_hesitation) {
        line_->interrupted = true;
        line_->last_key = now;
    }
}

bool InputFilter::only_calls_attention(const platform::Input& input, const Model& model) {
    const bool is_tap = input.kind == platform::Input::Kind::press;
    const auto earlier = std::exchange(answering_tap_, std::nullopt);
    if (input.woke_screen || model.timeout || model.dark) {
        answering_tap_ = is_tap ? std::optional(input) : std::nullopt;
        return true;
    }
    return is_tap && earlier && is_double_tap(*earlier, input);
}

bool InputFilter::continues_interrupted_line(const platform::Input& input, bool on_key, Instant now) {
    using platform::Key;
    const bool is_tap = input.kind == platform::Input::Kind::press;
    const bool interrupted = line_ && line_->interrupted &&
                             now - line_->last_key < (line_->on_screen ? pause_on_screen : pause_on_keyboard);
    // Whoever changes from the keyboard to the screen has looked at it.
    const bool dropped = interrupted && (!is_tap || line_->on_screen);
    const bool types = dropped || on_key || input.kind == platform::Input::Kind::text;
    if (input.key == Key::enter || input.key == Key::escape || input.key == Key::clear_line ||
        input.key == Key::lock || (is_tap && !types)) {
        line_.reset();
    } else if (types) {
        line_ = Line{now, is_tap, dropped};
    }
    return dropped;
}

}  // namespace aza::kiosk
