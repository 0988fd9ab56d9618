#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::EditProfile& /*screen*/) {
    const Person& person = model.session->profile.person;
    if (frame.interaction.fresh()) {
        frame.interaction.entry("full_name").set(person.name);
        frame.interaction.entry("specialty").set(person.specialty);
        frame.interaction.entry("clinic").set(person.clinic);
    }
    auto [lead, body] = typing_page(frame, model, 0.63F);
    title(frame, lead, frame.say(Text::edit_profile));
    paragraph(frame, lead, frame.say(Text::edit_profile_text));

    const Entry& name = text_field(frame, field_row(frame, body), "full_name", Text::full_name);
    const Box row = field_row(frame, body);
    const Entry& specialty =
        text_field(frame, row.column(0, 2, frame.metrics.gap), "specialty", Text::specialty);
    const Entry& clinic = text_field(frame, row.column(1, 2, frame.metrics.gap), "clinic", Text::clinic);
    const Choice choice = cancel_or(frame, body, Text::save);
    if (choice.cancelled) {
        return event::Cancel{};
    }
    if (!submitted(frame, choice.confirmed, {"full_name", "specialty", "clinic"}, {"full_name"})) {
        return {};
    }
    return event::SaveProfile{
        {person.id, std::string(name.text()), std::string(specialty.text()), std::string(clinic.text())}};
}

}  // namespace aza::kiosk
