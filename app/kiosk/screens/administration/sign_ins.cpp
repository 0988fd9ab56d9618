#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {

Drawn draw(Frame& frame, const Model& model, const SignIns& screen) {
    Box card = full_page(frame, model);
    const Box navigation = cut_navigation(frame, card);
    title(frame, card, frame.say(Text::sign_ins_title));
    Drawn event;
    if (screen.sign_ins) {
        const std::vector<SignInSummary>& sign_ins = *screen.sign_ins;
        const auto row_at = [&](std::size_t index) {
            const SignInSummary& each = sign_ins[index];
            return Row{
                .id = "sign_in." + each.person.id + "@" + each.terminal,
                .person = each.person,
                .detail = dotted({each.terminal, frame.say(Text::since, {date_and_time_of(each.since)})}),
                .tag = frame.say(each.ending   ? Text::sign_in_ending
                                 : each.locked ? Text::locked_title
                                               : Text::sign_in_in_use),
                .alarming = each.ending,
                .opens = !each.ending};
        };
        event = draw_list(frame, card, model, {.count = sign_ins.size(), .row_height = 64, .row_at = row_at},
                          Text::nobody_signed_in, [&](std::size_t index) {
                              return Confirm{{.kind = Command::Kind::sign_out,
                                              .person = sign_ins[index].person,
                                              .terminal = sign_ins[index].terminal}};
                          });
    }
    Drawn chosen = draw_navigation(frame, navigation, model);
    return chosen ? std::move(chosen) : std::move(event);
}

}  // namespace aza::kiosk::admin
