#include "app/kiosk/screens/header.hpp"

#include "app/kiosk/ui/widgets.hpp"

namespace aza::kiosk {
namespace {

constexpr float switch_width = Metrics::target;
constexpr float switches_width = 6 * switch_width + 12;

/// A quiet button. The one that is on is filled and underlined.
bool header_switch(Frame& frame, const Box& box, const Button& look, bool on) {
    if (on) {
        frame.canvas.fill(box.inset(3, 6), frame.palette.card, Metrics::radius - 2);
        frame.canvas.fill({box.middle_x() - 11, box.bottom() - 14, 22, 3}, frame.palette.primary.surface);
    }
    return button(frame, box, look);
}

/// Returns what was switched.
aza::Preferences draw_switches(Frame& frame, Box box) {
    const Preferences& preferences = frame.preferences;
    aza::Preferences switched;
    const auto quiet = [](std::string id, std::string label, Icon icon = Icon::none) {
        return Button{std::move(id), std::move(label), Button::Look::plain,
                      icon,          Align::centre,    TextSize::small};
    };
    for (const Language language : languages) {
        const std::string code(code_of(language));
        const std::string label{static_cast<char>(std::toupper(code[0])),
                                static_cast<char>(std::toupper(code[1]))};
        if (header_switch(frame, box.cut_left(switch_width), quiet("language." + code, label),
                          preferences.language == language)) {
            switched.language = language;
        }
    }
    if (header_switch(frame, box.cut_right(2 * switch_width).cut_left(switch_width),
                      quiet("large_text", "Aa"), preferences.large_text)) {
        switched.large_text = !preferences.large_text;
    }
    const Box last{box.right() + switch_width, box.y, switch_width, box.height};
    if (header_switch(frame, last, quiet("theme", "", Icon::contrast), false)) {
        switched.theme = preferences.theme == Theme::light ? Theme::dark : Theme::light;
    }
    return switched;
}

void draw_clock(Frame& frame, Box box) {
    const auto now = std::chrono::floor<Seconds>(frame.environment.time);
    frame.canvas.text(box.cut_top(31), local_time(now, "%H:%M"),
                      {frame.palette.text, TextSize::heading, Weight::bold, Align::end});
    frame.canvas.text(box, local_time(now, "%d.%m.%Y"),
                      {frame.palette.muted_text, TextSize::small, Weight::regular, Align::end});
    frame.redraw_every(std::chrono::minutes{1});
}

void draw_practice(Frame& frame, Box box, const Settings& settings) {
    const Box mark = box.cut_left(48, 14).centred(48, 48);
    frame.canvas.fill(mark, frame.palette.primary.surface, Metrics::radius);
    draw_icon(frame.canvas, mark.inset(8), Icon::shield, frame.palette.primary.ink);
    frame.canvas.text(box.cut_top(31), settings.practice_name,
                      {.colour = frame.palette.text,
                       .size = TextSize::heading,
                       .weight = Weight::bold,
                       .may_shorten = true});
    frame.canvas.text(box, settings.room,
                      {.colour = frame.palette.muted_text, .size = TextSize::small, .may_shorten = true});
}

}  // namespace

float header_height(const Metrics& metrics) {
    return metrics.portrait ? 148 : metrics.compact ? 64.F : 80.F;
}

Box page_column(const Metrics& metrics) {
    return Box{0, 0, metrics.width, metrics.height}.inset(metrics.margin, 0).centred(1120, metrics.height);
}

aza::Preferences draw_header(Frame& frame, const Settings& settings) {
    aza::Preferences switched;
    Box header = page_column(frame.metrics).cut_top(header_height(frame.metrics));
    if (frame.metrics.portrait) {
        switched = draw_switches(
            frame, header.cut_bottom(Metrics::target + 8).cut_top(Metrics::target).cut_right(switches_width));
    }
    Box row = header.centred(header.width, Metrics::target);
    draw_clock(frame, row.cut_right(122, 10));
    if (!frame.metrics.portrait) {
        switched = draw_switches(frame, row.cut_right(switches_width, 16));
    }
    draw_practice(frame, row, settings);
    return switched;
}

}  // namespace aza::kiosk
