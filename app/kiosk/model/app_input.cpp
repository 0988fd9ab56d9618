#include "app/kiosk/model/app_input.hpp"

namespace aza::kiosk {
namespace {

/// Longer than the slowest double press, and than the Enter that habit adds to a PIN.
constexpr std::chrono::milliseconds settling_time{600};
/// After a tap, the application needs the first to leave the old field, and may take the second to enter the
/// new.
constexpr std::chrono::milliseconds earliest_field_report{200};
constexpr std::chrono::milliseconds latest_field_report{3000};
/// Between two fields, none has the focus for a moment.
constexpr std::chrono::milliseconds gap_between_fields{500};

bool could_repeat_the_unlocking(const platform::Input& input) {
    return input.key == platform::Key::enter || input.key == platform::Key::escape || input.character == U' ';
}

bool is_super_k(const platform::Input& input) {
    constexpr std::uint32_t super_bit = 1U << 6U;
    return input.key == platform::Key::tab && (input.raw.modifiers.depressed & super_bit) != 0;
}

}  // namespace

void AppInput::note_elsewhere(const platform::Input& input) {
    using Kind = platform::Input::Kind;
    if (input.kind == Kind::press || input.kind == Kind::text || input.kind == Kind::key) {
        came_by_pointer_ = input.kind == Kind::press;
    }
}

void AppInput::begin(Instant now) {
    settled_ = now + settling_time;
    bar_has_keyboard_ = false;
    tapped_.reset();
    field_left_.reset();
}

AppInput::Target AppInput::route(const platform::Input& input, const platform::Area& app_area, Instant now) {
    using Kind = platform::Input::Kind;
    using Raw = platform::RawKey::Kind;
    if (input.kind == Kind::seen_click || input.kind == Kind::seen_tap) {
        bar_has_keyboard_ = false;
        const auto point = platform::Area::at({static_cast<int>(input.x), static_cast<int>(input.y)}, {1, 1});
        const bool on_application =
            input.kind == Kind::seen_tap && app_area.contains(point) && !blocks_pointers(now);
        tapped_ = on_application ? std::optional(now) : std::nullopt;
        return Target::nobody;
    }
    if (input.kind == Kind::press || input.kind == Kind::release || input.kind == Kind::cancel) {
        if (input.kind == Kind::press && blocks_pointers(now)) {
            settled_ = now + settling_time;
        }
        return Target::kiosk;
    }
    if (input.raw.kind == Raw::release || input.raw.kind == Raw::modifiers) {
        return Target::application;
    }
    if (bar_has_keyboard_ || is_super_k(input)) {
        bar_has_keyboard_ = input.key != platform::Key::escape;
        return Target::kiosk;
    }
    // A key without its raw form went down before the application came.
    if (input.raw.kind == Raw::none) {
        return Target::nobody;
    }
    if (settling(now) && could_repeat_the_unlocking(input)) {
        settled_ = now + settling_time;
        return Target::nobody;
    }
    if (input.kind != Kind::none && !came_by_pointer_) {
        settled_ = {};
    }
    return Target::application;
}

std::optional<event::ShowKeyboard> AppInput::follow_text_field(bool in_text_field,
                                                               state::App::Keyboard keyboard, Instant now) {
    using Keyboard = state::App::Keyboard;
    if (tapped_ && (keyboard != Keyboard::hidden || now - *tapped_ > latest_field_report)) {
        tapped_.reset();
    }
    if (tapped_ && in_text_field && now - *tapped_ >= earliest_field_report) {
        tapped_.reset();
        return event::ShowKeyboard{Keyboard::by_field};
    }
    const bool left = keyboard == Keyboard::by_field && !in_text_field;
    field_left_ = left ? std::optional(field_left_.value_or(now)) : std::nullopt;
    if (field_left_ && now - *field_left_ >= gap_between_fields) {
        field_left_.reset();
        return event::ShowKeyboard{Keyboard::hidden};
    }
    return std::nullopt;
}

}  // namespace aza::kiosk
