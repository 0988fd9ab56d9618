#include "app/kiosk/screens/menu.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::ShutDown& /*screen*/) {
    std::string names;
    for (const Session* work : model.open_work()) {
        names += (names.empty() ? "" : ", ") + shown_name(work->profile.person);
    }
    constexpr float names_height = 60;
    Box room = statement_page(frame, model, Icon::warning, Text::shut_down_title,
                              frame.say(Text::shut_down_text), names_height + Metrics::target + 8);
    frame.canvas.text(room.cut_top(names_height - 8, 8), names,
                      {frame.palette.text, TextSize::body, Weight::bold, Align::centre, Align::start, true});
    Menu menu(frame);
    menu.add("shut_down", Text::shut_down, Icon::none, event::ShutDown{});
    menu.add("cancel", Text::cancel, Icon::none, event::Cancel{}, Button::Look::primary);
    return menu.draw(room, menu.size(), 1, Align::centre);
}

}  // namespace aza::kiosk
