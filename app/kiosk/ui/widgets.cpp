#include "app/kiosk/ui/widgets.hpp"

#include "app/kiosk/text/utf8.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

constexpr float icon_size = 26;

/// The first letters of the first and the last word, leaving out titles such as "Dr.".
std::string initials_of(std::string_view name) {
    std::string first;
    std::string last;
    while (!name.empty()) {
        const std::string_view word = name.substr(0, name.find(' '));
        name.remove_prefix(std::min(word.size() + 1, name.size()));
        if (!word.empty() && (word.back() != '.' || name.empty())) {
            (first.empty() ? first : last) = word.substr(0, next_character(word, 0));
        }
    }
    // A user id that stands in for the name is in lower case.
    if (!first.empty() && first.front() >= 'a' && first.front() <= 'z') {
        first.front() = static_cast<char>(first.front() - 'a' + 'A');
    }
    return first + last;
}

std::pair<Tint, Icon> look_of(const Palette& palette, Notice::Tone tone) {
    switch (tone) {
        case Notice::Tone::information: return {palette.information, Icon::information};
        case Notice::Tone::success: return {palette.success, Icon::check};
        case Notice::Tone::warning: return {palette.warning, Icon::warning};
        case Notice::Tone::error: break;
    }
    return {palette.error, Icon::error};
}

}  // namespace

bool control(Frame& frame, const Box& box, const std::string& id, Control::Role role) {
    frame.interaction.add({id, frame.canvas.to_pixels(box), role});
    if (frame.interaction.focus() == id) {
        frame.canvas.outline(box.inset(-5), frame.palette.text, Metrics::radius + 5, 3);
    }
    return frame.action().activated == id;
}

bool button(Frame& frame, const Box& box, const Button& button) {
    const Palette& palette = frame.palette;
    const bool pressed = frame.interaction.pressed(button.id);
    const Tint tint = pressed                                  ? palette.pressed
                      : button.look == Button::Look::primary   ? palette.primary
                      : button.look == Button::Look::secondary ? palette.secondary
                                                               : Tint{palette.background, palette.muted_text};
    if (pressed || button.look != Button::Look::plain) {
        frame.canvas.fill(box, tint.surface, Metrics::radius);
    }
    TextStyle style{tint.ink, button.size, Weight::bold, button.across, Align::centre, button.may_shorten};
    Box inner = box.inset(button.across == Align::start ? 16 : 8, 2);
    if (button.label.empty()) {
        draw_icon(frame.canvas, box.centred(icon_size, icon_size), button.icon, tint.ink);
    } else if (button.icon == Icon::none) {
        frame.canvas.text(inner, button.label, style);
    } else {
        if (button.across == Align::centre) {
            inner = inner.centred(frame.canvas.width_of(button.label, style) + icon_size + 14, inner.height);
        }
        style.across = Align::start;
        icon_line(frame, inner, button.icon, button.label, style);
    }
    return control(frame, box, button.id);
}

void checkbox(Frame& frame, const Box& box, const std::string& id, std::string_view label, bool& checked) {
    const Palette& palette = frame.palette;
    checked = checked != control(frame, box, id, Control::Role::checkbox);
    Box inner = box.inset(12, 2);
    const Box mark = inner.cut_left(34, 14).centred(34, 34);
    if (checked) {
        frame.canvas.fill(mark, palette.primary.surface, 8);
        draw_icon(frame.canvas, mark.inset(3), Icon::check, palette.primary.ink);
    } else {
        frame.canvas.outline(mark, palette.field_border, 8, 2.5);
    }
    frame.canvas.text(inner, label, {palette.text, TextSize::body, Weight::bold});
}

bool person_tile(Frame& frame, const Box& box, const Person& person, bool chosen, bool work_open) {
    const Palette& palette = frame.palette;
    const std::string id = "user." + person.id;
    const Tint tint = frame.interaction.pressed(id) ? palette.pressed
                      : chosen                      ? palette.primary
                      : work_open                   ? palette.warning
                                                    : palette.secondary;
    frame.canvas.fill(box, tint.surface, Metrics::radius);
    const bool narrow = box.width < 190;
    Box inner = box.inset(narrow ? 6 : 10, 3);
    const Box face = narrow ? Box{} : inner.cut_left(44, 10).centred(44, 44);
    if (chosen && !narrow) {
        draw_icon(frame.canvas, face.inset(6), Icon::check, tint.ink);
    } else if (!narrow) {
        avatar(frame, face, person, palette.primary);
    }
    if (work_open) {
        inner = inner.centred(inner.width, 50);
        frame.canvas.text(inner.cut_bottom(22), frame.say(Text::work_open),
                          {.colour = tint.ink, .size = TextSize::tiny, .may_shorten = true});
    }
    frame.canvas.text(
        inner, shown_name(person),
        {.colour = tint.ink, .size = TextSize::small, .weight = Weight::bold, .may_shorten = true});
    return control(frame, box, id);
}

void avatar(Frame& frame, const Box& box, const Person& person, Tint tint) {
    const float side = std::min(box.width, box.height);
    frame.canvas.dot(box.middle_x(), box.middle_y(), side / 2, tint.surface);
    const TextSize size = side > 60 ? TextSize::heading : TextSize::small;
    frame.canvas.text(box.centred(side * 0.86F, side), initials_of(shown_name(person)),
                      {tint.ink, size, Weight::bold, Align::centre, Align::centre, true});
}

void icon_line(Frame& frame, Box box, Icon icon, std::string_view text, const TextStyle& style) {
    draw_icon(frame.canvas, box.cut_left(icon_size, 12), icon, style.colour);
    frame.canvas.text(box, text, style);
}

void notice_banner(Frame& frame, const Box& box, const Notice& notice, TextSize size) {
    const auto [tint, icon] = look_of(frame.palette, notice.tone);
    std::vector<std::string> values = notice.values;
    if (!notice.user_id.empty() && !can_draw(values.front())) {
        values.front() = notice.user_id;
    }
    std::string text = frame.say(notice.wording.value_or(notice.text), values);
    if (notice.subject) {
        text = shown_name(*notice.subject) + ": " + text;
    }
    if (notice.until) {
        const auto left =
            std::max(std::chrono::ceil<Seconds>(*notice.until - frame.environment.now), Seconds{0});
        // Advice on the failure that began the limit is of no use while it lasts.
        text = frame.say(Text::limited) + " " + frame.say(Text::try_again_in, {minutes_and_seconds(left)});
        frame.redraw_every(std::chrono::milliseconds{500});
    }
    frame.canvas.fill(box, tint.surface, Metrics::radius);
    icon_line(frame, box.inset(14, 1), icon, text, {tint.ink, size});
}

void waiting_banner(Frame& frame, Box box) {
    using std::chrono::milliseconds;
    const Tint tint = frame.palette.information;
    frame.canvas.fill(box, tint.surface, Metrics::radius);
    box = box.inset(14, 1);
    const Box spinner = box.cut_left(icon_size, 12);
    const float turn = static_cast<float>(frame.environment.time.time_since_epoch().count() % 900) / 900;
    frame.canvas.arc(spinner.middle_x(), spinner.middle_y(), 11, turn, turn + 0.7F, tint.ink, 3);
    frame.canvas.text(box, frame.say(Text::please_wait), {tint.ink});
    frame.redraw_after(milliseconds{33});
}

void enrollment_steps(Frame& frame, Box box, int first, int last) {
    const Palette& palette = frame.palette;
    int number = 0;
    for (const Text label : {Text::step_scan, Text::step_confirm, Text::step_save}) {
        Box step = box.column(static_cast<float>(number++), 3, 8);
        const Box circle = step.cut_left(32, 8).centred(32, 32);
        const bool current = number >= first && number <= last;
        if (number < first) {
            frame.canvas.dot(circle.middle_x(), circle.middle_y(), 16, palette.success.surface);
            draw_icon(frame.canvas, circle.inset(5), Icon::check, palette.success.ink);
        } else {
            step_number(frame, circle, number, current ? palette.primary : palette.secondary);
        }
        frame.canvas.text(step, frame.say(label),
                          {current ? palette.text : palette.muted_text, TextSize::small,
                           current ? Weight::bold : Weight::regular});
    }
}

void step_number(Frame& frame, const Box& box, int number, Tint tint) {
    frame.canvas.dot(box.middle_x(), box.middle_y(), box.width / 2, tint.surface);
    frame.canvas.text(box, std::to_string(number), {tint.ink, TextSize::small, Weight::bold, Align::centre});
}

}  // namespace aza::kiosk
