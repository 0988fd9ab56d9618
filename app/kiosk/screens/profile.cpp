#include "app/kiosk/screens/account_summary.hpp"
#include "app/kiosk/screens/changes.hpp"
#include "app/kiosk/screens/menu.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Profile& /*screen*/) {
    Box body = account_page(frame, model, 0.53F, 460);
    Box done = body.cut_bottom(64, frame.metrics.gap);

    Menu menu(frame);
    menu.add_administration(*model.session);
    menu.add("edit_profile", Text::edit_profile, Icon::pencil, event::OpenEditProfile{});
    for (const ChangeLook& look : change_looks) {
        if (model.offers(look.change)) {
            menu.add(look.id, look.label, look.icon, event::OpenChange{look.change});
        }
    }
    menu.add_end_of_shift(*model.session);
    const std::size_t columns = menu.size() > 5 ? 2 : 1;
    const std::size_t rows = std::max<std::size_t>(4, (menu.size() + columns - 1) / columns);
    Drawn chosen = menu.draw(body, columns, rows, Align::start);
    if (model.offers(Change::new_backup_codes) &&
        button(frame, done.cut_left((done.width - frame.metrics.gap) / 2, frame.metrics.gap),
               {"authenticators", frame.say(Text::authenticators), Button::Look::secondary, Icon::token,
                Align::start})) {
        chosen = event::OpenAuthenticators{};
    }
    return main_button(frame, done, Text::done, "done") ? Drawn{event::Cancel{}} : std::move(chosen);
}

}  // namespace aza::kiosk
