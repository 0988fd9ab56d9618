#include "app/kiosk/screens/administration/log_sentences.hpp"
#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

Day day_after(Time time, int days) {
    return {local_midnight(time, days), local_midnight(time, days + 1)};
}

Drawn draw_day_choice(Frame& frame, Box box, const Log& screen) {
    const float gap = frame.metrics.gap;
    const Time now = std::chrono::floor<Seconds>(frame.environment.time);
    const Box earlier = box.cut_left(Metrics::target, gap);
    const Box later = box.cut_right(Metrics::target, gap);
    Drawn event;
    if (button(frame, earlier, {.id = "day.earlier", .icon = Icon::left})) {
        event = act(ChooseDay{screen.day ? day_after(screen.day->since, -1) : day_after(now, 0)});
    }
    if (button(frame, box,
               screen.day ? Button{"day", local_time(screen.day->since, "%d.%m.%Y"), Button::Look::primary,
                                   Icon::cross}
                          : Button{"day", frame.say(Text::all_days)})) {
        event = act(ChooseDay{screen.day ? std::nullopt : std::optional(day_after(now, 0))});
    }
    if (button(frame, later, {.id = "day.later", .icon = Icon::right})) {
        const bool has_later = screen.day && screen.day->until <= now;
        event = act(ChooseDay{day_after(has_later ? screen.day->until : now, 0)});
    }
    return event;
}

Drawn draw_person_choice(Frame& frame, const Box& box, const Log& screen) {
    if (!screen.person) {
        const bool choose =
            button(frame, box, {"whose", frame.say(Text::everyone), Button::Look::secondary, Icon::person});
        return choose ? Drawn{act(Show{People{.for_log = true}})} : Drawn{};
    }
    const bool everyone = button(frame, box,
                                 {.id = "whose",
                                  .label = shown_name(*screen.person),
                                  .look = Button::Look::primary,
                                  .icon = Icon::cross,
                                  .may_shorten = true});
    return everyone ? Drawn{act(ShowSection{Log{.day = screen.day}})} : Drawn{};
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const Log& screen) {
    const float gap = frame.metrics.gap;
    Box card = full_page(frame, model);
    const Box navigation = cut_navigation(frame, card);
    Box filters = card.cut_top(Metrics::target, gap);
    Drawn event;
    const auto keep = [&](Drawn drawn) { event = drawn ? std::move(drawn) : std::move(event); };
    const Box days = filters.cut_right(310, gap);
    if (!shown_in(model).trail.empty() &&
        button(frame, filters.cut_left(112, gap), {"back", frame.say(Text::back)})) {
        event = event::Cancel{};
    }
    keep(draw_person_choice(frame, filters, screen));
    keep(draw_day_choice(frame, days, screen));
    if (screen.entries) {
        const std::vector<AuditLine>& lines = screen.entries->lines;
        const auto row_at = [&](std::size_t index) {
            Row row = row_for(frame.preferences.language, lines[index]);
            row.opens = !screen.person && !lines[index].account_name.empty();
            return row;
        };
        keep(draw_list(
            frame, card, model,
            {.count = lines.size(), .row_height = sentence_row_height(frame.metrics), .row_at = row_at},
            Text::no_entries, [&](std::size_t index) {
                return Account{{lines[index].entry.event.account, lines[index].account_name}};
            }));
    }
    keep(draw_navigation(frame, navigation, model));
    return event;
}

}  // namespace aza::kiosk::admin
