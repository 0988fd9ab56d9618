#include "app/kiosk/screens/account_summary.hpp"
#include "app/kiosk/screens/changes.hpp"
#include "app/kiosk/screens/menu.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Home& /*screen*/) {
    Box body = account_page(frame, model, 0.38F, 440);
    title(frame, body, frame.say(Text::home_title));

    Menu menu(frame);
    const bool can_enroll = model.offers(Change::enable_2fa);
    if (can_enroll) {
        const ChangeLook& look = look_of(Change::enable_2fa);
        menu.add(look.id, look.label, look.icon, event::OpenChange{look.change}, Button::Look::primary);
    }
    menu.add("profile", Text::profile, Icon::person, event::OpenProfile{});
    menu.add_administration(*model.session);
    menu.add("lock", Text::lock, Icon::lock, event::Lock{});
    menu.add_end_of_shift(*model.session);
    menu.add("sign_out", Text::sign_out, Icon::leave, event::SignOut{},
             can_enroll ? Button::Look::secondary : Button::Look::primary);
    const float height = std::min(body.height, 96 * static_cast<float>(menu.size()));
    return menu.draw(body.cut_bottom(height), 1, menu.size(), Align::start);
}

}  // namespace aza::kiosk
