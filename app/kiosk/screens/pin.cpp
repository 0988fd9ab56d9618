#include "app/kiosk/screens/code_entry.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Pin& screen) {
    Page page = pad_page(frame, model);
    const Box buttons = button_row(frame, page.lead);
    Entry& pin = pin_entry(frame, page, screen.person, frame.say(Text::quick_return), "pin");

    const float gap = frame.metrics.gap;
    const bool use_password =
        button(frame, buttons.column(1, 3, gap, 2), {"use_password", frame.say(Text::use_password)});
    if (cancel_button(frame, buttons.column(0, 3, gap))) {
        return event::Cancel{};
    }
    if (use_password) {
        return event::UsePassword{};
    }
    return code_submitted(frame, pin, pin_length) ? Drawn{event::Pin{screen.person.id, pin.take()}} : Drawn{};
}

}  // namespace aza::kiosk
