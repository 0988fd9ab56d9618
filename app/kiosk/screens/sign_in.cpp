#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {
namespace {

/// Those whose work is open, and then recent users while there is room.
std::vector<Person> people_on_tiles(const Model& model) {
    constexpr std::size_t usual_tiles = 6;
    std::vector<Person> people;
    for (const Session* work : model.open_work()) {
        if (model.keeps_work()) {
            people.push_back(work->profile.person);
        }
    }
    for (const Person& person : model.lobby.recent_users) {
        if (people.size() < usual_tiles && (!model.keeps_work() || model.session_of(person.id) == nullptr)) {
            people.push_back(person);
        }
    }
    return people;
}

Drawn draw_tiles(Frame& frame, Box lead, const Model& model, const std::vector<Person>& people) {
    const bool needs_three_rows = people.size() > 4;
    if (!needs_three_rows || frame.metrics.portrait) {
        title(frame, lead, frame.say(Text::sign_in_title));
    }
    if (people.empty()) {
        paragraph(frame, lead, frame.say(Text::sign_in_text));
    }
    const std::size_t rows = needs_three_rows || frame.metrics.portrait ? 3 : 2;
    const std::size_t columns = people.size() > 6 ? 3 : 2;
    Drawn event;
    for (std::size_t index = 0; index < people.size(); ++index) {
        const Person& person = people[index];
        const bool chosen = frame.interaction.entry("name").text() == person.id;
        if (person_tile(frame, lead.cell(index, columns, rows, frame.metrics.gap), person, chosen,
                        model.session_of(person.id) != nullptr && !model.settings.app_command.empty())) {
            event = event::Tile{person.id};
        }
    }
    return event;
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::SignIn& screen) {
    Interaction& interaction = frame.interaction;
    if (interaction.fresh() && screen.chosen) {
        interaction.entry("name").set(screen.chosen->id);
        interaction.set_focus("password");
    }
    const std::vector<Person> people = people_on_tiles(model);
    auto [lead, body] = typing_page(frame, model, 0.5F, people.empty() ? 170 : 280);
    const Entry& name = text_field(frame, field_row(frame, body), "name", Text::user_name);
    Entry& password = password_field(frame, field_row(frame, body), "password", Text::password);

    const float gap = frame.metrics.gap;
    const float columns = model.session ? 3 : 2;
    const bool sign_in = main_button(frame, body.column(columns - 1, columns, gap), Text::sign_in);
    const bool invited =
        button(frame, body.column(columns - 2, columns, gap), {"invitation", frame.say(Text::invitation)});
    const bool cancelled = model.session && cancel_button(frame, body.column(0, columns, gap));
    if (Drawn tile = draw_tiles(frame, lead, model, people)) {
        return tile;
    }

    const bool name_entered = frame.action().enter && interaction.focus() == "name" && !name.empty();
    if (submitted(frame, sign_in, {"name", "password"})) {
        interaction.set_focus("password");
        return event::Password{name.copy().text, password.take()};
    }
    if (name_entered) {
        return event::Name{name.copy()};
    }
    if (invited) {
        return event::OpenInvitation{};
    }
    return cancelled ? Drawn{event::Cancel{}} : Drawn{};
}

}  // namespace aza::kiosk
