// The screens on which there is nothing to do but wait, or fetch the administrator.
#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {
namespace {

void commands_page(Frame& frame, const Model& model, Icon icon, Text title, Text text,
                   const std::vector<std::string_view>& commands) {
    constexpr float line_height = 40;
    const float height = line_height * static_cast<float>(commands.size()) + 20;
    Box box = statement_page(frame, model, icon, title, frame.say(text), height).centred(620, height);
    frame.canvas.fill(box, frame.palette.secondary.surface, Metrics::radius);
    box = box.inset(20, 10);
    for (const std::string_view command : commands) {
        frame.canvas.text(box.cut_top(line_height), command,
                          {frame.palette.text, TextSize::body, Weight::bold});
    }
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::Starting& /*screen*/) {
    statement_page(frame, model, Icon::shield, Text::starting_title, {});
    return {};
}

Drawn draw(Frame& frame, const Model& model, const state::Handover& /*screen*/) {
    statement_page(frame, model, Icon::check, Text::handover_title, frame.say(Text::handover_text));
    return {};
}

Drawn draw(Frame& frame, const Model& model, const state::OutOfService& screen) {
    if (!screen.detail.empty()) {
        const float height = frame.metrics.portrait ? 200 : 120;
        const Box box = statement_page(frame, model, Icon::warning, Text::out_of_service_title,
                                       frame.say(Text::start_problem_text), height);
        frame.canvas.fill(box, frame.palette.secondary.surface, Metrics::radius);
        frame.canvas.text(box.inset(20, 8), screen.detail,
                          {.colour = frame.palette.text,
                           .size = TextSize::small,
                           .may_shorten = screen.detail.size() > 300});
        return {};
    }
    commands_page(frame, model, Icon::warning, Text::out_of_service_title, Text::out_of_service_text,
                  {"aza-kioskctl doctor"});
    return {};
}

Drawn draw(Frame& frame, const Model& model, const state::EmptyStore& /*screen*/) {
    std::vector<std::string_view> commands{"aza-kioskctl user add ID --name NAME"};
    if (model.blank) {
        commands.insert(commands.begin(), "aza-kioskctl init");
    }
    commands_page(frame, model, Icon::person, Text::empty_store_title, Text::empty_store_text, commands);
    return {};
}

}  // namespace aza::kiosk
