#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::Administration& screen) {
    if (model.too_soon_to_act(frame.environment.now)) {
        // --describe says when that is over.
        frame.redraw_after(std::chrono::ceil<std::chrono::milliseconds>(model.entered + time_to_read -
                                                                        frame.environment.now));
    }
    return std::visit([&](const auto& inner) { return admin::draw(frame, model, inner); },
                      screen.place.screen);
}

namespace admin {

Drawn draw_list(Frame& frame, const Box& box, const Model& model, List list, Text empty,
                const std::function<Screen(std::size_t)>& open) {
    if (list.count == 0) {
        frame.canvas.text(box, frame.say(empty),
                          {.colour = frame.palette.muted_text, .across = Align::centre});
        return {};
    }
    list.first = shown_in(model).place.first_row;
    list.most_in_view = most_rows;
    const ListUse use = scrolling_list(frame, box, list);
    if (use.opened) {
        return act(Show{open(*use.opened)});
    }
    return use.scrolled ? Drawn{act(Scroll{*use.scrolled})} : Drawn{};
}

float sentence_row_height(const Metrics& metrics) {
    return metrics.portrait ? 84 : 68;
}

std::string dotted(const std::vector<std::string>& parts) {
    std::string text;
    for (const std::string& part : parts) {
        if (!part.empty() && can_draw(part)) {
            text += (text.empty() ? "" : " · ") + part;
        }
    }
    return text;
}

std::string date_and_time_of(Time time) {
    return local_time(time, "%d.%m.%Y %H:%M");
}

Text text_of(AccountSummary::State state) {
    using State = AccountSummary::State;
    switch (state) {
        case State::active: break;
        case State::imported: return Text::state_imported;
        case State::invited: return Text::state_invited;
        case State::needs_invitation: return Text::state_needs_invitation;
        case State::locked: return Text::state_locked;
        case State::disabled: return Text::state_disabled;
    }
    return Text::state_active;
}

}  // namespace admin
}  // namespace aza::kiosk
