#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

Secret invitation_sheet(const Frame& frame, const Model& model, const aza::Invitation& invitation) {
    Secret sheet(model.settings.policy.issuer + "\n" +
                 frame.say(Text::invitation_for, {invitation.person.name}) + "\n" +
                 frame.say(Text::user_name_is, {invitation.person.id}) + "\n\n");
    sheet.append(invitation.code.view());
    sheet.append("\n\n" + frame.say(Text::valid_until, {date_and_time_of(invitation.expires)}) + "\n" +
                 frame.say(Text::invitation_steps) + "\n");
    return sheet;
}

/// A box for each character, in the groups in which it is read out.
void draw_invitation_code(Frame& frame, const Box& box, std::string_view code) {
    // One size for all characters: upright, a W of the largest size would not fit its box.
    const TextSize upright = frame.preferences.large_text ? TextSize::large : TextSize::title;
    const TextSize size = frame.metrics.portrait ? upright : TextSize::display;
    for (std::size_t index = 0; index < code.size(); ++index) {
        const Box cell = box.cell(index, code.size(), 1, 4);
        if (code[index] == '-' || code[index] == ' ') {
            frame.canvas.fill(cell.centred(14, 4), frame.palette.muted_text);
        } else {
            frame.canvas.fill(cell, frame.palette.secondary.surface, 8);
            frame.canvas.text(cell, code.substr(index, 1),
                              {frame.palette.text, size, Weight::bold, Align::centre});
        }
    }
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const NewInvitation& screen) {
    const aza::Invitation& invitation = screen.invitation;
    const float gap = frame.metrics.gap;
    Box card = card_page(frame, model, 400, 460);
    card = card.centred(860, card.height);
    person_heading(frame, card, invitation.person, frame.say(Text::user_name_is, {invitation.person.id}));
    Box buttons = card.cut_bottom(64, gap);
    frame.canvas.text(card.cut_top(36, 4),
                      dotted({frame.say(Text::invitation_code),
                              frame.say(Text::valid_until, {date_and_time_of(invitation.expires)})}),
                      {frame.palette.text, TextSize::body, Weight::bold});
    draw_invitation_code(frame, card.cut_top(88, 2 * gap), invitation.code.view());
    paragraph(frame, card, frame.say(Text::invitation_steps) + " " + frame.say(Text::shown_once));

    const bool print =
        !model.settings.print_command.empty() &&
        button(frame, buttons.cut_left(buttons.width * 0.4F, gap), {"print", frame.say(Text::print)});
    if (main_button(frame, buttons, Text::done, "done")) {
        return event::Cancel{};
    }
    return print ? Drawn{event::Print{invitation_sheet(frame, model, invitation)}} : Drawn{};
}

}  // namespace aza::kiosk::admin
