#include "app/kiosk/screens/code_entry.hpp"
#include "app/kiosk/screens/enrollment_page.hpp"

namespace aza::kiosk {
namespace {

void draw_secret(Frame& frame, const Box& box, std::string_view secret) {
    constexpr std::size_t per_row = 8;
    frame.canvas.fill(box, frame.palette.secondary.surface, Metrics::radius);
    const std::size_t rows = secret.size() / per_row;
    const Box table = box.inset(8).centred(box.width, 220);
    for (std::size_t row = 0; row < rows; ++row) {
        grouped_text(frame, table.cell(row, 1, rows, 0), secret.substr(row * per_row, per_row),
                     TextSize::heading);
    }
}

void numbered_instruction(Frame& frame, Box box, int number, Text text) {
    step_number(frame, box.cut_left(32, 12).cut_top(32), number, frame.palette.primary);
    box.cut_top(3);
    frame.canvas.text(box, frame.say(text), {.colour = frame.palette.text, .down = Align::start});
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::Enroll& screen) {
    const Metrics& metrics = frame.metrics;
    Box card = screen.enrollment.additional ? enrollment_page(frame, model, Text::add_phone, 0, 0)
                                            : enrollment_page(frame, model, Text::enroll_title, 1, 2);
    const float width = card.width;
    const Box pad =
        metrics.portrait ? card.cut_bottom(card.height * 0.5F, 20) : card.cut_right(width * 0.31F, 22);
    Box picture = card.cut_left(width * (metrics.portrait ? 0.46F : 0.31F), 22);
    const Box buttons = button_row(frame, card);
    const Box timer = card.cut_bottom(32, metrics.gap);
    const Box boxes = card.cut_bottom(64, metrics.gap);

    bool& revealed = frame.interaction.option("reveal");
    numbered_instruction(frame, card.cut_top(card.height * 0.58F), 1,
                         revealed ? Text::enroll_type_secret : Text::enroll_scan);
    numbered_instruction(frame, card, 2, Text::enroll_confirm);
    Entry& code = code_boxes(frame, boxes, "code", totp_length, false);
    step_timer(frame, timer);
    digit_pad(frame, pad);

    if (button(frame, button_row(frame, picture),
               {"reveal", frame.say(revealed ? Text::show_qr_code : Text::show_secret)})) {
        revealed = !revealed;
    }
    if (revealed) {
        draw_secret(frame, picture, screen.enrollment.secret.view());
    } else {
        show_qr_code(frame, picture, screen.enrollment.uri);
    }
    if (button(frame, buttons.column(1, 2, metrics.gap), {"use_token", frame.say(Text::use_token)})) {
        return event::SwitchAuthenticator{};
    }
    if (cancel_button(frame, buttons.column(0, 2, metrics.gap))) {
        return event::Cancel{};
    }
    return code_submitted(frame, code, totp_length) ? Drawn{event::Code{code.take().text}} : Drawn{};
}

}  // namespace aza::kiosk
