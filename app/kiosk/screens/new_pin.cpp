#include "app/kiosk/screens/code_entry.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::NewPin& screen) {
    Entry& first = frame.interaction.entry("first_pin");
    auto [lead, body] = pad_page(frame, model);
    const Box buttons = button_row(frame, lead);
    lead.cut_bottom(40);
    title(frame, lead, frame.say(first.empty() ? Text::new_pin_title : Text::repeat_pin_title));
    const std::string hours = std::to_string(model.settings.policy.quick_return.count());
    Entry& pin = code_boxes(frame, instruct(frame, lead, frame.say(Text::new_pin_text, {hours})), "pin",
                            pin_length, true);
    digit_pad(frame, body);

    if (Drawn leaving = cancel_or_skip(frame, buttons.column(0, 3, frame.metrics.gap), screen.offered)) {
        return leaving;
    }
    if (!code_submitted(frame, pin, pin_length)) {
        return {};
    }
    Secret typed = pin.take().text;
    if (first.empty()) {
        first.set(typed.view());
        return {};
    }
    if (!first.take().text.equals(typed.view())) {
        return event::FormError{Text::pins_differ};
    }
    return event::NewPin{std::move(typed)};
}

}  // namespace aza::kiosk
