#include <utility>

#include "app/kiosk/screens/enrollment_page.hpp"

namespace aza::kiosk {
namespace {

/// The codes as plain text, for the phone, the printer and the clipboard.
Secret sheet_of(const Frame& frame, const Model& model, const std::vector<Secret>& codes) {
    Secret sheet(frame.say(Text::sheet_title, {model.settings.policy.issuer}) + "\n");
    for (const Secret& code : codes) {
        sheet.append(code.view());
        sheet.append("\n");
    }
    return sheet;
}

void draw_codes(Frame& frame, const Box& box, const std::vector<Secret>& codes) {
    for (std::size_t index = 0; index < codes.size(); ++index) {
        const Box cell = box.cell(index, 2, (codes.size() + 1) / 2, frame.metrics.gap);
        // Outlined, so that they do not look like buttons.
        frame.canvas.outline(cell, frame.palette.hairline, Metrics::radius, 1.5);
        grouped_text(frame, cell.inset(16, 0), codes[index].view(), TextSize::heading);
    }
}

Drawn draw_ways_to_keep(Frame& frame, const Box& row, const Model& model, const std::vector<Secret>& codes) {
    const bool can_print = !model.settings.print_command.empty();
    const std::size_t count = 1 + (can_print ? 1 : 0) + (model.windowed ? 1 : 0);
    std::size_t index = 0;
    const auto offer = [&](const char* id, Text label) {
        return button(frame, row.cell(index++, count, 1, frame.metrics.gap), {id, frame.say(label)});
    };
    bool& as_qr_code = frame.interaction.option("qr_code");
    if (offer("qr_code", as_qr_code ? Text::as_list : Text::as_qr_code)) {
        as_qr_code = !as_qr_code;
    }
    const bool print = can_print && offer("print", Text::print);
    const bool copy = model.windowed && offer("copy", Text::copy);
    if (print) {
        return event::Print{sheet_of(frame, model, codes)};
    }
    return copy ? Drawn{event::Copy{sheet_of(frame, model, codes)}} : Drawn{};
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::BackupCodes& screen) {
    Interaction& interaction = frame.interaction;
    if (interaction.fresh()) {
        interaction.set_focus("saved");
    }
    Box advice = enrollment_page(frame, model, Text::backup_codes_title, screen.enrolling ? 3 : 0, 3);
    Box codes = frame.metrics.portrait ? advice.cut_top(advice.height * 0.54F, 24)
                                       : advice.cut_left(advice.width * 0.5F, 28);
    const Box ways = button_row(frame, codes);
    if (interaction.option("qr_code")) {
        show_qr_code(frame, codes, sheet_of(frame, model, screen.codes));
    } else {
        draw_codes(frame, codes, screen.codes);
    }

    Box buttons = advice.cut_bottom(Metrics::target, frame.metrics.gap + 6);
    bool& saved = interaction.option("saved");
    checkbox(frame, button_row(frame, advice), "saved", frame.say(Text::codes_are_saved), saved);
    const Choice choice = cancel_or(frame, buttons, Text::finish);
    frame.canvas.text(advice.cut_top(advice.height * 0.55F), frame.say(Text::backup_codes_text),
                      {.colour = frame.palette.text, .down = Align::start});
    notice_banner(frame, advice.centred(advice.width, 92), {Text::keep_codes_apart, Notice::Tone::warning});

    if (Drawn event = draw_ways_to_keep(frame, ways, model, screen.codes)) {
        return event;
    }
    if (choice.cancelled) {
        // It stands beside the main action, and throws a whole enrollment away.
        const bool warned = std::exchange(interaction.option("cancel"), true);
        return warned ? Drawn{event::Cancel{}} : Drawn{event::FormError{Text::confirm_cancel}};
    }
    if (choice.confirmed || frame.action().enter) {
        return saved ? Drawn{event::CodesSaved{}} : Drawn{event::FormError{Text::confirm_saved_first}};
    }
    return {};
}

}  // namespace aza::kiosk
