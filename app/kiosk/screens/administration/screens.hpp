// One function for each of the administration's screens, and the frame that its sections share.
#pragma once

#include "app/kiosk/screens/page.hpp"
#include "app/kiosk/ui/list.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk::admin {

Drawn draw(Frame& frame, const Model& model, const People& screen);
Drawn draw(Frame& frame, const Model& model, const SignIns& screen);
Drawn draw(Frame& frame, const Model& model, const Tokens& screen);
Drawn draw(Frame& frame, const Model& model, const Log& screen);
Drawn draw(Frame& frame, const Model& model, const NeedsAttention& screen);
Drawn draw(Frame& frame, const Model& model, const Account& screen);
Drawn draw(Frame& frame, const Model& model, const Details& screen);
Drawn draw(Frame& frame, const Model& model, const Reset& screen);
Drawn draw(Frame& frame, const Model& model, const Confirm& screen);
Drawn draw(Frame& frame, const Model& model, const NewInvitation& screen);

inline const state::Administration& shown_in(const Model& model) {
    return std::get<state::Administration>(model.state);
}
inline Event act(Action action) {
    return event::Administer{std::move(action)};
}

/// Cuts the navigation's room off the card. It is drawn last, so that Tab reaches the section first.
Box cut_navigation(const Frame& frame, Box& card);
Drawn draw_navigation(Frame& frame, const Box& box, const Model& model);

/// Draws the screen's list, or `empty` if it has no rows. `open` gives the screen that a row leads to.
Drawn draw_list(Frame& frame, const Box& box, const Model& model, List list, Text empty,
                const std::function<Screen(std::size_t)>& open);
/// For rows of a sentence and a detail.
float sentence_row_height(const Metrics& metrics);

/// The parts that are not empty and can be drawn, with dots between them.
std::string dotted(const std::vector<std::string>& parts);
std::string date_and_time_of(Time time);
Text text_of(AccountSummary::State state);
std::size_t count_of(const Concerns& concerns);

}  // namespace aza::kiosk::admin
