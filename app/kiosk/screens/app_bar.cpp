// The slim bar above the practice's application.
#include "app/kiosk/screens/account_summary.hpp"
#include "app/kiosk/screens/menu.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

/// Whatever is most pressing: a warning, then what happened since the last sign-in, then advice.
void draw_news(Frame& frame, Box box, const Model& model) {
    const auto message = model.message(frame.environment.now);
    const std::vector<SummaryLine> lines = recap_lines(frame, model.session->recap);
    const bool alarming = lines.front().alarming;
    if (message && (!alarming || model.timeout || model.fault)) {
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

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::App& /*screen*/) {
    const Metrics& metrics = frame.metrics;
    Box bar{0, 0, metrics.width, metrics.height};
    frame.canvas.fill(bar, frame.palette.card);
    frame.canvas.fill(bar.cut_bottom(1 / metrics.scale), frame.palette.hairline);
    bar = bar.inset(8, 2);
    Box news = metrics.portrait ? bar.cut_bottom(bar.height / 2 - 2, 4) : Box{};

    const bool roomy = metrics.width > 1100;
    Menu menu(frame);
    menu.add("lock", Text::lock, roomy ? Icon::lock : Icon::none, event::Lock{}, Button::Look::primary);
    menu.add("profile", Text::profile, Icon::none, event::OpenProfile{});
    menu.add("sign_out", Text::sign_out, Icon::none, event::SignOut{});
    const Box buttons = bar.cut_right(roomy ? 480 : 390, 12);

    const Person& person = model.session->profile.person;
    const TextStyle name{
        .colour = frame.palette.text, .size = TextSize::small, .weight = Weight::bold, .may_shorten = true};
    avatar(frame, bar.cut_left(40, 10).centred(40, 40), person, frame.palette.secondary);
    const float name_room = metrics.portrait ? bar.width : bar.width * 0.3F;
    frame.canvas.text(
        bar.cut_left(std::min(name_room, frame.canvas.width_of(shown_name(person), name) + 4), 14),
        shown_name(person), name);
    draw_news(frame, metrics.portrait ? news : bar, model);
    return menu.draw(buttons, menu.size(), 1, Align::centre, TextSize::small);
}

}  // namespace aza::kiosk
