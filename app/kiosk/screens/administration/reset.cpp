#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

struct CheckLook {
    IdentityCheck check;
    const char* id;
    Text label;
};

constexpr std::array<CheckLook, 3> check_looks{{
    {IdentityCheck::known_in_person, "known_in_person", Text::known_in_person},
    {IdentityCheck::photo_id, "photo_id", Text::photo_id},
    {IdentityCheck::call_back, "call_back", Text::call_back},
}};

/// None is ticked beforehand: the entry in the log has to be the administrator's own statement.
std::optional<IdentityCheck> choose_check(Frame& frame, const Box& box) {
    Interaction& interaction = frame.interaction;
    std::optional<IdentityCheck> chosen;
    for (std::size_t index = 0; index < check_looks.size(); ++index) {
        const CheckLook& look = check_looks.at(index);
        const Box row = box.cell(index, 1, check_looks.size(), frame.metrics.gap);
        frame.canvas.fill(row, frame.palette.secondary.surface, Metrics::radius);
        bool ticked = interaction.option(look.id);
        checkbox(frame, row, look.id, frame.say(look.label), ticked);
        if (frame.action().activated == look.id) {
            for (const CheckLook& each : check_looks) {
                interaction.option(each.id) = each.check == look.check;
            }
        }
        chosen = interaction.option(look.id) ? look.check : chosen;
    }
    return chosen;
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const Reset& screen) {
    const float gap = frame.metrics.gap;
    if (frame.interaction.fresh()) {
        frame.interaction.set_focus(check_looks.front().id);
    }
    Box lead = card_page(frame, model, 400, 740);
    Box body = frame.metrics.portrait ? lead.cut_bottom(420, 16) : lead.cut_right(lead.width * 0.52F, 32);
    person_heading(frame, lead, screen.person, screen.person.id);
    frame.canvas.fill(lead.cut_top(1.5, 2 * gap), frame.palette.hairline);
    paragraph(frame, lead, frame.say(Text::reset_text));

    frame.canvas.text(body.cut_top(64, gap), frame.say(Text::identity_question),
                      {frame.palette.text, TextSize::heading, Weight::bold});
    const Box buttons = body.cut_bottom(76, 2 * gap);
    const std::optional<IdentityCheck> check = choose_check(frame, body);
    const bool confirmed = button(frame, buttons.column(1, 3, gap, 2),
                                  {.id = "submit",
                                   .label = frame.say(Text::reset_named, {shown_name(screen.person)}),
                                   .look = Button::Look::primary,
                                   .may_shorten = true});
    if (cancel_button(frame, buttons.column(0, 3, gap))) {
        return event::Cancel{};
    }
    if (!confirmed && !frame.action().enter) {
        return {};
    }
    return check ? act(Command{.kind = Command::Kind::reset, .person = screen.person, .check = *check})
                 : Event{event::FormError{Text::identity_first}};
}

}  // namespace aza::kiosk::admin
