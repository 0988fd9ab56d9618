#include "app/kiosk/screens/page.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

std::string_view shown_detail(const std::string& stored) {
    return can_draw(stored) ? std::string_view(stored) : "…";
}

/// A stand-in that was left alone keeps the text that it stands for.
std::string edited(const Entry& entry, std::string_view shown, const std::string& stored) {
    return entry.text() == shown ? stored : std::string(entry.text());
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::EditProfile& /*screen*/) {
    const Person& person = model.session->profile.person;
    if (frame.interaction.fresh()) {
        frame.interaction.entry("full_name").set(shown_name(person));
        frame.interaction.entry("specialty").set(shown_detail(person.specialty));
        frame.interaction.entry("clinic").set(shown_detail(person.clinic));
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
    return event::SaveProfile{{person.id, edited(name, shown_name(person), person.name),
                               edited(specialty, shown_detail(person.specialty), person.specialty),
                               edited(clinic, shown_detail(person.clinic), person.clinic)}};
}

}  // namespace aza::kiosk
