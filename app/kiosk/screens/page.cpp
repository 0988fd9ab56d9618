#include "app/kiosk/screens/page.hpp"

#include "app/kiosk/screens/header.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

/// The room for the message is kept free, so that nothing moves under a finger when one appears.
Box draw_card(Frame& frame, const Model& model, float inner_height, bool with_keyboard) {
    const Metrics& metrics = frame.metrics;
    Box column = page_column(metrics);
    column.cut_top(header_height(metrics));
    column.cut_bottom(with_keyboard ? metrics.margin : metrics.gap);
    const float banner_height = metrics.portrait ? 88 : 56;
    const float keys_height = with_keyboard ? keyboard_height(metrics) + metrics.gap : 0;
    column = column.centred(column.width,
                            inner_height + 2 * metrics.padding + metrics.gap + banner_height + keys_height);
    if (with_keyboard) {
        keyboard(frame, column.cut_bottom(keyboard_height(metrics), metrics.gap));
    }
    const Box banner = column.cut_bottom(banner_height, metrics.gap);
    if (frame.environment.waiting) {
        waiting_banner(frame, banner);
    } else if (const auto message = model.message(frame.environment.now)) {
        notice_banner(frame, banner, *message);
    } else if (const auto hint = model.hint()) {
        notice_banner(frame, banner, *hint);
    }
    frame.canvas.fill(column, frame.palette.card, Metrics::card_radius);
    return column.inset(metrics.compact ? 18 : metrics.padding, metrics.padding);
}

}  // namespace

Page typing_page(Frame& frame, const Model& model, float body_share, float upright_lead) {
    const Metrics& metrics = frame.metrics;
    const float body_height = 2 * (metrics.field_height + metrics.gap) + Metrics::target;
    Box card = draw_card(frame, model, body_height + (metrics.portrait ? upright_lead + 20 : 0), true);
    const Box body =
        metrics.portrait ? card.cut_bottom(body_height, 20) : card.cut_right(card.width * body_share, 28);
    return {card, body};
}

Page pad_page(Frame& frame, const Model& model) {
    const Metrics& metrics = frame.metrics;
    const float pad_height = 4 * (pad_key_size(metrics) + metrics.gap) - metrics.gap;
    constexpr float upright_lead = 400;
    Box card = card_page(frame, model, pad_height, pad_height + upright_lead);
    if (metrics.portrait) {
        const Box lead = card.cut_top(upright_lead - 24, 24);
        return {lead, card};
    }
    const Box body = card.cut_right(card.width * 0.45F, 32);
    return {card, body};
}

Box card_page(Frame& frame, const Model& model, float height, float upright_height) {
    return draw_card(frame, model, frame.metrics.portrait ? upright_height : height, false);
}

Box full_page(Frame& frame, const Model& model, bool with_keyboard) {
    return draw_card(frame, model, frame.metrics.height, with_keyboard);
}

Box form_page(Frame& frame, const Model& model, float height) {
    return draw_card(frame, model, height, true);
}

Box statement_page(Frame& frame, const Model& model, Icon icon, Text title, const std::string& text,
                   float room) {
    const Palette& palette = frame.palette;
    const float text_height = frame.metrics.portrait ? 130 : 84;
    const float height = 174 + text_height + room;
    Box card = card_page(frame, model, height, height);
    card = card.centred(820, card.height);
    const Box badge = card.cut_top(96, 8).centred(84, 84);
    frame.canvas.dot(badge.middle_x(), badge.middle_y(), 42, palette.secondary.surface);
    draw_icon(frame.canvas, badge.inset(20), icon, palette.secondary.ink);
    frame.canvas.text(card.cut_top(54, 6), frame.say(title),
                      {palette.text, TextSize::title, Weight::bold, Align::centre});
    frame.canvas.text(card.cut_top(text_height, 10), text,
                      {palette.muted_text, TextSize::body, Weight::regular, Align::centre, Align::start});
    return card;
}

void title(Frame& frame, Box& box, const std::string& text, bool is_name) {
    frame.canvas.text(
        box.cut_top(frame.metrics.compact ? 46 : 52, 6), text,
        {frame.palette.text, TextSize::title, Weight::bold, Align::start, Align::centre, is_name});
}

void paragraph(Frame& frame, Box& box, const std::string& text) {
    const Box taken =
        frame.canvas.text(box, text, {.colour = frame.palette.muted_text, .down = Align::start});
    box.cut_top(taken.height, frame.metrics.gap);
}

void person_heading(Frame& frame, Box& box, const Person& person, const std::string& detail) {
    Box row = box.cut_top(72, frame.metrics.gap + 6);
    avatar(frame, row.cut_left(72, 18), person, frame.palette.primary);
    frame.canvas.text(detail.empty() ? row : row.cut_top(42), shown_name(person),
                      {frame.palette.text, TextSize::large, Weight::bold, Align::start, Align::centre, true});
    frame.canvas.text(row, detail, {.colour = frame.palette.muted_text, .may_shorten = true});
}

Box field_row(Frame& frame, Box& box) {
    return box.cut_top(frame.metrics.field_height, frame.metrics.gap);
}

Box button_row(Frame& frame, Box& box) {
    return box.cut_bottom(Metrics::target, frame.metrics.gap);
}

bool main_button(Frame& frame, const Box& box, Text label, const char* id) {
    return button(frame, box, {id, frame.say(label), Button::Look::primary});
}

bool cancel_button(Frame& frame, const Box& box) {
    return button(frame, box, {"cancel", frame.say(Text::cancel)});
}

Drawn cancel_or_skip(Frame& frame, const Box& box, bool offered) {
    if (offered) {
        return button(frame, box, {"skip", frame.say(Text::skip)}) ? Drawn{event::DeclineOffer{}} : Drawn{};
    }
    return cancel_button(frame, box) ? Drawn{event::Cancel{}} : Drawn{};
}

Choice cancel_or(Frame& frame, Box& box, Text label) {
    const Box row = button_row(frame, box);
    const bool confirmed = main_button(frame, row.column(2, 5, frame.metrics.gap, 3), label);
    return {cancel_button(frame, row.column(0, 5, frame.metrics.gap, 2)), confirmed};
}

}  // namespace aza::kiosk
