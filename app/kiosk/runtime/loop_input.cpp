// The loop's way from a queued input to the screen or the application that it is meant for.
#include "app/kiosk/runtime/loop.hpp"

namespace aza::kiosk {

void Loop::take_cards() {
    while (auto card = card_readers_ ? card_readers_->next_card() : std::nullopt) {
        last_presence_ = steady_now();
        dispatch(event::BadgeTap{{std::move(card->id)}, card->random});
    }
}

void Loop::take_inputs() {
    // While the worker is asked, input stays queued for the screen that its answer brings.
    while (!model_.busy) {
        const std::optional<platform::Input> input = window_.next_input();
        if (!input) {
            return;
        }
        if (input->kind != platform::Input::Kind::move || view_.interaction().follows(*input)) {
            take_input(*input);
        }
    }
}

void Loop::take_input(const platform::Input& input) {
    if (input.from_badge_reader) {
        if (auto tap = typing_reader_.take(input)) {
            dispatch(std::move(*tap));
        }
        return;
    }
    const bool admitted = admits(input);
    const bool was_dark = model_.dark;
    if ((model_.timeout || model_.dark) && !admitted && !input.repeated) {
        // At once, so that the warning takes no second input.
        last_presence_ = steady_now();
        tick();
    }
    if (input.key == platform::Key::lock) {
        dispatch(event::Lock{});
    } else if (input.key == platform::Key::power) {
        // People press it to wake a dark screen, too.
        if (!was_dark && !input.repeated && !model_.windowed) {
            impose(event::PowerButton{});
        }
    } else if (admitted && !model_.in<state::App>()) {
        app_input_.note_elsewhere(input);
        give_to_view(input);
    } else if (admitted) {
        route_beside_application(input);
    }
}

void Loop::route_beside_application(const platform::Input& input) {
    const AppInput::Target target = app_input_.route(input, app_area_, steady_now());
    display::VirtualKeyboard* keyboard = applications_.keyboard();
    if (target == AppInput::Target::kiosk) {
        give_to_view(input);
    } else if (target == AppInput::Target::application && keyboard != nullptr) {
        keyboard->pass_on(input.raw, window_.layout(input.raw.layout));
    }
    if (model_.in<state::App>() && !app_input_.bar_has_keyboard() && !view_.interaction().focus().empty()) {
        view_.interaction().set_focus({});
        needs_drawing_ = true;
    }
}

void Loop::give_to_view(const platform::Input& input) {
    // An input means what it meant on the screen that the inputs before it left.
    view_.draw(model_, environment(), std::exchange(needs_drawing_, false));
    std::optional<Event> event = view_.handle(model_, environment(), input);
    needs_showing_ = true;
    const FrameOutput& output = view_.output();
    if (output.paste) {
        window_.paste();
    }
    if (auto* keyboard = applications_.keyboard(); keyboard != nullptr && output.app_key) {
        output.app_key->kind == platform::Input::Kind::text
            ? keyboard->type(output.app_key->character)
            : keyboard->press(output.app_key->key, output.app_key->shift);
    }
    if (event) {
        filter_.end_line();
        dispatch(std::move(*event));
    }
}

bool Loop::admits(const platform::Input& input) {
    return filter_.admits(input, view_.interaction().lands_on_key(input), model_, steady_now());
}

void Loop::drop_type_ahead() {
    while (const auto input = window_.next_input()) {
        // The filter must still learn whether a line is under way.
        static_cast<void>(admits(*input));
    }
    filter_.release_key();
}

}  // namespace aza::kiosk
