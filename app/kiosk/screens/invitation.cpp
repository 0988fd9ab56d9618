#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Invitation& /*screen*/) {
    auto [lead, body] = typing_page(frame, model);
    title(frame, lead, frame.say(Text::invitation));
    paragraph(frame, lead, frame.say(Text::invitation_text));

    const Box field =
        body.cut_top(body.height - Metrics::target).centred(body.width, frame.metrics.field_height);
    const Entry& code = text_field(frame, field, "invitation", Text::invitation_code);
    const Choice choice = cancel_or(frame, body, Text::next);
    if (choice.cancelled) {
        return event::Cancel{};
    }
    // Kept after a refusal: a slip among twelve characters is quicker mended than typed again.
    return submitted(frame, choice.confirmed, {"invitation"}) ? Drawn{event::Invitation{code.copy().text}}
                                                              : Drawn{};
}

}  // namespace aza::kiosk
