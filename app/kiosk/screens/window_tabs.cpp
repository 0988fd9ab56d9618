#include "app/kiosk/screens/window_tabs.hpp"

#include "app/kiosk/text/utf8.hpp"
#include "app/kiosk/ui/system_fonts.hpp"
#include "app/kiosk/ui/widgets.hpp"
#include "core/base/display_text.hpp"

namespace aza::kiosk {
namespace {

using WindowAction = event::ArrangeWindow::Action;

constexpr float narrowest_tab = 220;
constexpr float widest_tab = 380;
constexpr float tab_gap = 6;

std::string tab_title(const Frame& frame, const display::AppWindow& window, std::size_t number) {
    constexpr std::size_t longest = 160;
    const std::size_t end =
        window.title.size() > longest ? previous_character(window.title, longest) : longest;
    std::string title = harmless_text(window.title.substr(0, end));
    return title.empty() || !can_draw(title) ? frame.say(Text::window_number, {std::to_string(number)})
                                             : title;
}

Drawn draw_tab(Frame& frame, Box box, const display::AppWindow& window, std::size_t number) {
    const std::string id = "window." + std::to_string(number);
    const Tint tint = frame.interaction.pressed(id) ? frame.palette.pressed
                      : window.focused              ? frame.palette.primary
                                                    : frame.palette.key;
    frame.canvas.fill(box, tint.surface, Metrics::radius);
    const Box close = box.cut_right(Metrics::target);
    draw_icon(frame.canvas, close.centred(26, 26), Icon::cross, tint.ink);
    frame.canvas.text(
        box.inset(10, 2), tab_title(frame, window, number),
        {.colour = tint.ink, .size = TextSize::tiny, .weight = Weight::bold, .may_shorten = true});
    const bool chosen = control(frame, box, id);
    if (control(frame, close, "close_" + id)) {
        return event::ArrangeWindow{WindowAction::close, window.id};
    }
    return chosen ? Drawn{event::ArrangeWindow{WindowAction::focus, window.id}} : Drawn{};
}

}  // namespace

Drawn window_tabs(Frame& frame, Box row, const std::vector<display::AppWindow>& windows) {
    const auto fitting = [&] {
        return std::max<std::size_t>(1, static_cast<std::size_t>(row.width / narrowest_tab));
    };
    const bool overflows = windows.size() > fitting();
    const Box more = overflows ? row.cut_right(Metrics::target + 8, tab_gap) : Box{};
    const std::size_t per_page = std::min(fitting(), windows.size());
    const auto focused =
        std::find_if(windows.begin(), windows.end(), [](const auto& each) { return each.focused; });
    const std::size_t first = focused == windows.end()
                                  ? 0
                                  : static_cast<std::size_t>(focused - windows.begin()) / per_page * per_page;

    const float width = std::min(widest_tab, (row.width + tab_gap) / static_cast<float>(per_page) - tab_gap);
    Drawn event;
    for (std::size_t index = first; index < std::min(first + per_page, windows.size()); ++index) {
        if (Drawn used = draw_tab(frame, row.cut_left(width, tab_gap), windows[index], index + 1)) {
            event = std::move(used);
        }
    }
    if (overflows && button(frame, more, {"more_windows", "", Button::Look::secondary, Icon::right})) {
        const std::size_t next = first + per_page < windows.size() ? first + per_page : 0;
        event = event::ArrangeWindow{WindowAction::focus, windows[next].id};
    }
    return event;
}

}  // namespace aza::kiosk
