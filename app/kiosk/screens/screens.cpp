#include "app/kiosk/screens/screens.hpp"

#include "app/kiosk/screens/header.hpp"

namespace aza::kiosk {

Drawn draw_window(Frame& frame, const Model& model) {
    frame.canvas.fill({0, 0, frame.metrics.width, frame.metrics.height},
                      model.dark ? Colour{0} : frame.palette.background);
    if (model.dark) {
        return {};
    }
    Drawn event = std::visit([&](const auto& screen) { return draw(frame, model, screen); }, model.state);
    if (!model.in<state::App>()) {
        // Last, so that Tab reaches the screen's own controls first.
        if (const aza::Preferences switched = draw_header(frame, model.settings);
            switched != aza::Preferences{}) {
            return event::Prefer{switched};
        }
    }
    if (!event && frame.action().escape) {
        return model.in_offer() ? Event{event::DeclineOffer{}} : Event{event::Cancel{}};
    }
    return event;
}

}  // namespace aza::kiosk
