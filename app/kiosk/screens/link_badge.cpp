#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::LinkBadge& screen) {
    Box rest =
        statement_page(frame, model, Icon::badge, Text::link_badge, frame.say(Text::link_badge_text), 136);
    rest = rest.centred(420, rest.height);
    const Box cancel = button_row(frame, rest);
    Entry& badge = password_field(frame, field_row(frame, rest), "badge", Text::badge);
    if (Drawn leaving = cancel_or_skip(frame, cancel, screen.offered)) {
        return leaving;
    }
    return submitted(frame, false, {"badge"}) ? Drawn{event::Badge{badge.take()}} : Drawn{};
}

}  // namespace aza::kiosk
