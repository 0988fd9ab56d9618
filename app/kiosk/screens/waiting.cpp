// The screens on which there is nothing to do but wait, or fetch the administrator.
#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Starting& /*screen*/) {
    statement_page(frame, model, Icon::shield, Text::starting_title, {});
    return {};
}

Drawn draw(Frame& frame, const Model& model, const state::Handover& /*screen*/) {
    statement_page(frame, model, Icon::check, Text::handover_title, frame.say(Text::handover_text));
    return {};
}

Drawn draw(Frame& frame, const Model& model, const state::OutOfService& /*screen*/) {
    Box rest = statement_page(frame, model, Icon::warning, Text::out_of_service_title,
                              frame.say(Text::out_of_service_text));
    frame.canvas.text(rest.cut_top(48), "aza-kioskctl doctor",
                      {frame.palette.text, TextSize::body, Weight::bold, Align::centre});
    return {};
}

Drawn draw(Frame& frame, const Model& model, const state::EmptyStore& /*screen*/) {
    Box rest = statement_page(frame, model, Icon::person, Text::empty_store_title,
                              frame.say(Text::empty_store_text));
    rest = rest.centred(620, rest.height).cut_top(model.blank ? 100 : 60);
    frame.canvas.fill(rest, frame.palette.secondary.surface, Metrics::radius);
    rest = rest.inset(20, 10);
    const TextStyle style{frame.palette.text, TextSize::body, Weight::bold};
    if (model.blank) {
        frame.canvas.text(rest.cut_top(40), "aza-kioskctl init", style);
    }
    frame.canvas.text(rest, "aza-kioskctl user add ID --name NAME", style);
    return {};
}

}  // namespace aza::kiosk
