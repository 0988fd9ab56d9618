// What surrounds the practice's application: the bar, the tabs of its windows, and the on-screen keys.
#include "app/kiosk/screens/account_summary.hpp"
#include "app/kiosk/screens/menu.hpp"
#include "app/kiosk/screens/window_tabs.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

/// Whatever is most pressing: a warning, then what happened since the last sign-in, then advice.
void draw_news(Frame& frame, Box box, const Model& model, const state::App& screen) {
    const auto message = model.message(frame.environment.now);
    const std::vector<SummaryLine> lines = recap_lines(frame, model.session->recap);
    const bool alarming = lines.front().alarming;
    if (message && (!alarming || model.timeout || model.fault || model.notice || screen.closing)) {
        notice_banner(frame, box, *message, TextSize::tiny);
        return;
    }
    std::string text;
    for (const SummaryLine& line : lines) {
        text += (text.empty() ? "" : " · ") + line.text;
    }
    if (alarming) {
        frame.canvas.fill(box, frame.palette.warning.surface, Metrics::radius);
    }
    icon_line(frame, box.inset(12, 0), lines.front().icon, text,
              {.colour = alarming ? frame.palette.warning.ink : frame.palette.muted_text,
               .size = TextSize::tiny,
               .may_shorten = true});
}

/// The buttons without words, cut off the right of the bar.
Drawn draw_tools(Frame& frame, Box& bar, const Session& session, const state::App& screen) {
    using Keyboard = state::App::Keyboard;
    const auto tool = [&](const char* id, Icon icon, bool on) {
        return button(frame, bar.cut_right(Metrics::target + 8, frame.metrics.gap),
                      {id, "", on ? Button::Look::primary : Button::Look::secondary, icon});
    };
    Drawn event;
    const bool shown = screen.keyboard != Keyboard::hidden;
    if (tool("keyboard", Icon::keyboard, shown)) {
        event = event::ShowKeyboard{shown ? Keyboard::hidden : Keyboard::by_button};
    }
    const auto& windows = session.windows;
    const auto focused =
        std::find_if(windows.begin(), windows.end(), [](const auto& each) { return each.focused; });
    if (frame.environment.monitors > 1 && tool("move_window", Icon::monitors, false) && !windows.empty()) {
        event = event::ArrangeWindow{event::ArrangeWindow::Action::next_monitor,
                                     focused == windows.end() ? windows.back().id : focused->id};
    }
    return event;
}

Drawn draw_bar(Frame& frame, Box bar, const Model& model, const state::App& screen) {
    const Metrics& metrics = frame.metrics;
    frame.canvas.fill(bar, frame.palette.card);
    frame.canvas.fill(bar.cut_bottom(1 / metrics.scale), frame.palette.hairline);
    bar = bar.inset(8, 2);
    const Box news = metrics.portrait ? bar.cut_bottom(bar.height / 2 - 2, 4) : Box{};

    const bool roomy = metrics.width > 1300;
    Menu menu(frame);
    menu.add("lock", Text::lock, roomy ? Icon::lock : Icon::none, event::Lock{},
             screen.closing ? Button::Look::secondary : Button::Look::primary);
    if (screen.closing) {
        menu.add("stay", Text::stay, Icon::none, event::Stay{}, Button::Look::primary);
        frame.redraw_after(std::chrono::milliseconds{screen.closing->objects ? 500 : 100});
    } else {
        menu.add("profile", Text::profile, Icon::none, event::OpenProfile{});
    }
    // Not before the countdown, or a slow double tap would give the application no chance to object.
    if (!screen.closing || screen.closing->objects) {
        menu.add("sign_out", Text::sign_out, Icon::none, event::SignOut{});
    }
    Drawn event =
        menu.draw(bar.cut_right(roomy ? 480 : 390, metrics.gap), 3, 1, Align::centre, TextSize::small);
    if (Drawn tool = draw_tools(frame, bar, *model.session, screen)) {
        event = std::move(tool);
    }

    const Person& person = model.session->profile.person;
    const TextStyle name{
        .colour = frame.palette.text, .size = TextSize::small, .weight = Weight::bold, .may_shorten = true};
    avatar(frame, bar.cut_left(40, 10).centred(40, 40), person, frame.palette.secondary);
    // On a small panel, a message needs the name's room too.
    if (metrics.portrait || metrics.width > 1100 || !model.message(frame.environment.now)) {
        const float name_room = metrics.portrait ? bar.width : bar.width * 0.3F;
        frame.canvas.text(
            bar.cut_left(std::min(name_room, frame.canvas.width_of(shown_name(person), name) + 4), 14),
            shown_name(person), name);
    }
    draw_news(frame, metrics.portrait ? news : bar, model, screen);
    return event;
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::App& screen) {
    const Metrics& metrics = frame.metrics;
    Box room{0, 0, metrics.width, metrics.height};
    Drawn event = draw_bar(frame, room.cut_top(metrics.bar_height()), model, screen);
    if (const auto& windows = model.session->windows; windows.size() > 1) {
        if (Drawn tab = window_tabs(frame, room.cut_top(metrics.bar_row + 4).inset(8, 4), windows)) {
            event = std::move(tab);
        }
    }
    if (screen.keyboard != state::App::Keyboard::hidden) {
        constexpr float margin = 6;
        application_keyboard(
            frame, room.cut_bottom(application_keyboard_height(metrics) + 2 * margin).inset(margin));
    }
    if (const auto hint = model.hint()) {
        frame.canvas.text(room.inset(40, 0), frame.say(hint->text),
                          {frame.palette.muted_text, TextSize::heading, Weight::regular, Align::centre});
    }
    frame.output.app_area = frame.canvas.to_pixels(room);
    if (event) {
        // The screen stays, so nothing else would keep a double tap from acting twice.
        frame.interaction.lift_fingers();
    }
    return event;
}

}  // namespace aza::kiosk
