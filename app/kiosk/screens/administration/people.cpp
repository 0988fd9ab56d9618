#include "app/kiosk/model/administration/administration.hpp"
#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

const AccountSummary* match_at(const Matches& matches, std::size_t index) {
    const std::size_t offset = matches.query.offset;
    const std::vector<AccountSummary>& people = matches.page.people;
    return index >= offset && index - offset < people.size() ? &people[index - offset] : nullptr;
}

Row person_row(const Frame& frame, const AccountSummary& account) {
    using State = AccountSummary::State;
    const bool lacks_factor = account.has_password && !account.totp_active;
    Row row{.id = "person." + account.person.id,
            .person = account.person,
            .detail = dotted({account.person.id, lacks_factor ? frame.say(Text::no_second_factor) : "",
                              account.last_sign_in
                                  ? frame.say(Text::last_seen, {date_and_time_of(*account.last_sign_in)})
                                  : ""}),
            .alarming = account.state == State::locked || account.state == State::disabled ||
                        account.state == State::needs_invitation};
    if (account.state != State::active) {
        row.tag = frame.say(text_of(account.state));
    } else if (account.role == Role::admin) {
        row.tag = frame.say(Text::role_admin);
    }
    return row;
}

Drawn draw_matches(Frame& frame, const Box& box, const Model& model, const People& screen) {
    if (!screen.matches) {
        return {};
    }
    const Matches& matches = *screen.matches;
    const auto row_at = [&](std::size_t index) {
        const AccountSummary* account = match_at(matches, index);
        return account == nullptr ? Row{} : person_row(frame, *account);
    };
    return draw_list(frame, box, model, {.count = matches.page.total, .row_at = row_at}, Text::nobody_found,
                     [&](std::size_t index) { return screen_for(screen, match_at(matches, index)->person); });
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const People& screen) {
    Interaction& interaction = frame.interaction;
    const Metrics& metrics = frame.metrics;
    if (interaction.fresh()) {
        interaction.entry("search").set(screen.text);
    }
    // Lying down, the keys take most of the list's room, and so come only when the field is touched.
    bool& typing = interaction.option("typing");
    typing = !metrics.portrait && !frame.action().enter && (typing || interaction.pressed("search"));
    const bool keys_instead_of_navigation = typing;
    Box card = full_page(frame, model, typing || metrics.portrait);
    const Box navigation = typing ? Box{} : cut_navigation(frame, card);
    Box top = field_row(frame, card);
    const Box beside = top.cut_right(metrics.portrait ? 220 : 240, metrics.gap);

    Entry& search = text_field(frame, top, "search", Text::search_people);
    const bool clears = frame.action().escape && !search.empty();
    if (clears) {
        search.set({});
    }
    Drawn event = draw_matches(frame, card, model, screen);
    if (keys_instead_of_navigation) {
        typing = !button(frame, beside,
                         {"hide_keys", frame.say(Text::hide_keys), Button::Look::secondary, Icon::down});
    } else {
        if (screen.for_log) {
            event = cancel_button(frame, beside) ? Drawn{event::Cancel{}} : std::move(event);
        } else if (button(frame, beside,
                          {"add_person", frame.say(Text::add_person), Button::Look::secondary, Icon::plus})) {
            event = act(Show{Details{}});
        }
        if (Drawn chosen = draw_navigation(frame, navigation, model)) {
            return chosen;
        }
    }
    if (clears || search.text() != screen.text) {
        return act(Search{std::string(search.text())});
    }
    return frame.action().enter ? Drawn{act(OpenMatch{})} : std::move(event);
}

}  // namespace aza::kiosk::admin
