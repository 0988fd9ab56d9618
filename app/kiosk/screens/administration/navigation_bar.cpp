#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

struct Section {
    const char* id;
    Text label;
    Icon icon;
    Screen screen;
};

/// The smallest panel has room for five, and the way out.
std::array<Section, 5> sections() {
    return {{
        {"people", Text::people, Icon::people, People{}},
        {"sign_ins", Text::sign_ins, Icon::monitors, SignIns{}},
        {"tokens", Text::tokens, Icon::token, Tokens{}},
        {"audit_log", Text::audit_log, Icon::list, Log{}},
        {"attention", Text::attention, Icon::warning, NeedsAttention{}},
    }};
}

constexpr std::size_t places = 6;

}  // namespace

Box cut_navigation(const Frame& frame, Box& card) {
    const Metrics& metrics = frame.metrics;
    return metrics.portrait ? card.cut_top(2 * 60 + metrics.gap, 24) : card.cut_left(226, 22);
}

Drawn draw_navigation(Frame& frame, const Box& box, const Model& model) {
    const Metrics& metrics = frame.metrics;
    const state::Administration& shown = shown_in(model);
    frame.canvas.fill(metrics.portrait ? Box{box.x, box.bottom() + 11, box.width, 1.5}
                                       : Box{box.right() + 10, box.y, 1.5, box.height},
                      frame.palette.hairline);
    const auto place = [&](std::size_t index) {
        return metrics.portrait ? box.cell(index, 3, 2, metrics.gap)
                                : box.cell(index, 1, places, metrics.gap);
    };
    Drawn event;
    std::size_t index = 0;
    for (Section& section : sections()) {
        std::string label = frame.say(section.label);
        if (section.label == Text::attention && shown.concerns && count_of(*shown.concerns) > 0) {
            label += " (" + std::to_string(count_of(*shown.concerns)) + ")";
        }
        const bool current = section.screen.index() == shown.place.screen.index();
        if (button(frame, place(index++),
                   {section.id, label, current ? Button::Look::primary : Button::Look::secondary,
                    section.icon, Align::start})) {
            event = act(ShowSection{std::move(section.screen)});
        }
    }
    if (button(frame, place(places - 1),
               {"close", frame.say(Text::close), Button::Look::secondary, Icon::leave, Align::start})) {
        event = act(Close{});
    }
    return event;
}

}  // namespace aza::kiosk::admin
