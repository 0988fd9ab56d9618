#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

struct DetailField {
    const char* id;
    Text label;
    std::string stored;

    /// What cannot be drawn has a stand-in, which keeps the stored text if it is left alone.
    [[nodiscard]] std::string_view shown() const { return can_draw(stored) ? std::string_view(stored) : "…"; }
};

std::array<DetailField, 6> fields_of(const Person& person) {
    std::string groups;
    for (const std::string& group : person.groups) {
        groups += (groups.empty() ? "" : ", ") + group;
    }
    return {{{"full_name", Text::full_name, person.name},
             {"name", Text::user_name, person.id},
             {"email", Text::email, person.email},
             {"specialty", Text::specialty, person.specialty},
             {"clinic", Text::clinic, person.clinic},
             {"groups", Text::groups, groups}}};
}

Command command_from(Interaction& interaction, const Details& screen) {
    const auto fields = fields_of(screen.person.value_or(Person{}));
    const auto changed = [&](const DetailField& field) {
        const std::string_view text = interaction.entry(field.id).text();
        return text == field.shown() ? std::nullopt : std::optional<std::string>(text);
    };
    const auto& [name, id, email, specialty, clinic, groups] = fields;
    PersonEdit edit{changed(name), changed(specialty), changed(clinic), changed(email)};
    if (const auto text = changed(groups)) {
        edit.groups = split_groups(*text);
    }
    if (screen.person) {
        return {Command::Kind::edit, *screen.person, std::move(edit)};
    }
    return {Command::Kind::add,
            {changed(id).value_or(""), edit.name.value_or(""), edit.specialty.value_or(""),
             edit.clinic.value_or(""), edit.email.value_or(""),
             edit.groups.value_or(std::vector<std::string>{})}};
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const Details& screen) {
    const Metrics& metrics = frame.metrics;
    const auto fields = fields_of(screen.person.value_or(Person{}));
    const std::size_t columns = metrics.portrait ? 1 : 3;
    const std::size_t rows = fields.size() / columns;
    const float grid_height = static_cast<float>(rows) * (metrics.field_height + metrics.gap) - metrics.gap;
    Box card = form_page(frame, model,
                         grid_height + (metrics.portrait ? 2.F : 1.F) * (Metrics::target + metrics.gap));
    Box heading = card.cut_top(Metrics::target, metrics.gap);
    Box buttons = metrics.portrait ? button_row(frame, card) : heading.cut_right(400, 20);
    frame.canvas.text(heading, screen.person ? shown_name(*screen.person) : frame.say(Text::add_person),
                      {frame.palette.text, TextSize::title, Weight::bold, Align::start, Align::centre, true});

    for (std::size_t index = 0; index < fields.size(); ++index) {
        const DetailField& field = fields.at(index);
        const Box box = card.cell(index, columns, rows, metrics.gap);
        if (frame.interaction.fresh()) {
            frame.interaction.entry(field.id).set(field.shown());
        }
        if (screen.person && field.label == Text::user_name) {
            frame.canvas.text(
                box.inset(16, 2), frame.say(Text::user_name_is, {field.stored}),
                {.colour = frame.palette.muted_text, .size = TextSize::small, .may_shorten = true});
        } else {
            text_field(frame, box, field.id, field.label);
        }
    }
    const Choice choice = cancel_or(frame, buttons, screen.person ? Text::save : Text::invite);
    if (choice.cancelled) {
        return event::Cancel{};
    }
    const bool complete =
        screen.person ? submitted(frame, choice.confirmed,
                                  {"full_name", "email", "specialty", "clinic", "groups"}, {"full_name"})
                      : submitted(frame, choice.confirmed,
                                  {"full_name", "name", "email", "specialty", "clinic", "groups"},
                                  {"full_name", "name"});
    return complete ? Drawn{act(command_from(frame.interaction, screen))} : Drawn{};
}

}  // namespace aza::kiosk::admin
