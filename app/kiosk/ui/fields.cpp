#include "app/kiosk/ui/fields.hpp"

#include "app/kiosk/text/utf8.hpp"
#include "app/kiosk/ui/widgets.hpp"
#include "app/kiosk/ui/wrap.hpp"

namespace aza::kiosk {
namespace {

using Role = Control::Role;

constexpr Seconds totp_step{30};

void field_border(Frame& frame, const Box& box, bool focused) {
    frame.canvas.outline(box, focused ? frame.palette.primary.surface : frame.palette.field_border,
                         Metrics::radius, focused ? 3 : 1.2F);
}

/// Each returns where the cursor is.
float draw_dots(Frame& frame, const Box& line, const Entry& entry) {
    constexpr float pitch = 15;
    const auto room = static_cast<std::size_t>(std::max(0.F, line.width / pitch));
    const std::size_t count = std::min(count_characters(entry.text()), room);
    for (std::size_t index = 0; index < count; ++index) {
        frame.canvas.dot(line.x + pitch * (static_cast<float>(index) + 0.4F), line.middle_y(), 5,
                         frame.palette.text);
    }
    const std::size_t before = count_characters(entry.text().substr(0, entry.cursor()));
    return line.x + pitch * static_cast<float>(std::min(before, count));
}

float draw_letters(Frame& frame, const Box& line, const Entry& entry) {
    Canvas& canvas = frame.canvas;
    const TextStyle style{frame.palette.text};
    Font& font = canvas.font_for(style.size, style.weight);
    const float room = (line.width - 3) * canvas.scale();
    // Scrolls so that the cursor stays in view.
    const std::string_view text = entry.text();
    std::size_t start = entry.cursor();
    float before = 0;
    font.width_of(text);
    while (start > 0) {
        const std::size_t previous = previous_character(text, start);
        const float width = font.width_of(text.substr(previous, start - previous));
        if (before + width > room) {
            break;
        }
        before += width;
        start = previous;
    }
    canvas.text(line, fitting_start(font, text.substr(start), room), style);
    return line.x + before / canvas.scale();
}

struct FieldLook {
    std::string label;
    Colour label_colour;
    bool masked = false;
};

/// Draws all but the button at the field's end.
Entry& draw_field(Frame& frame, const Box& box, const std::string& id, const FieldLook& look) {
    Entry& entry = frame.interaction.entry(id);
    const bool focused = frame.interaction.focus() == id;
    field_border(frame, box, focused);
    Box inner = box;
    inner.cut_right(Metrics::target);
    frame.interaction.add({id, frame.canvas.to_pixels(inner), Role::field});
    inner.cut_left(16);
    inner = inner.centred(inner.width, 56);
    frame.canvas.text(inner.cut_top(24), look.label, {look.label_colour, TextSize::small});
    const float cursor = look.masked ? draw_dots(frame, inner, entry) : draw_letters(frame, inner, entry);
    if (focused) {
        frame.canvas.fill({cursor + 1, inner.middle_y() - 12, 2, 24}, frame.palette.primary.surface);
    }
    return entry;
}

Box end_of(Box field) {
    return field.cut_right(Metrics::target);
}

}  // namespace

Entry& text_field(Frame& frame, const Box& box, const std::string& id, Text label) {
    Entry& entry = draw_field(frame, box, id, {frame.say(label), frame.palette.muted_text});
    if (!entry.empty()) {
        draw_icon(frame.canvas, end_of(box).centred(24, 24), Icon::cross, frame.palette.muted_text);
    }
    if (control(frame, end_of(box), id + ".clear", Role::field_button)) {
        entry.set({});
        frame.interaction.set_focus(id);
    }
    return entry;
}

Entry& password_field(Frame& frame, const Box& box, const std::string& id, Text label) {
    Interaction& interaction = frame.interaction;
    const std::string show = id + ".show";
    const bool focused = interaction.focus() == id;
    // A keyboard cannot hold the button, so there it is a switch, which goes off when the focus leaves.
    bool& switched_on = interaction.option(show);
    switched_on = interaction.focus() == show && switched_on != (frame.action().activated == show);
    const bool shown = interaction.pressed(show) || switched_on;
    const bool caps_lock = focused && frame.environment.caps_lock;
    std::string heading = frame.say(caps_lock ? Text::caps_lock_is_on : label);
    if (focused && !frame.environment.layout_name.empty()) {
        heading += " · " + frame.environment.layout_name;
    }
    Entry& entry = draw_field(
        frame, box, id,
        {std::move(heading), caps_lock ? frame.palette.error.ink : frame.palette.muted_text, !shown});
    draw_icon(frame.canvas, end_of(box).centred(28, 28), Icon::eye,
              shown ? frame.palette.primary.surface : frame.palette.muted_text);
    control(frame, end_of(box), show, Role::field_button);
    frame.output.paste = frame.output.paste || (focused && frame.action().paste);
    return entry;
}

Entry& code_boxes(Frame& frame, const Box& box, const std::string& id, std::size_t count, bool masked) {
    Entry& entry = frame.interaction.entry(id);
    frame.interaction.add({id, frame.canvas.to_pixels(box), masked ? Role::field : Role::code_field});
    const std::string_view text = entry.text();
    const std::size_t current = std::min(count_characters(text.substr(0, entry.cursor())), count - 1);
    constexpr float gap = 6;
    constexpr float break_in_middle = 10;
    const Box cells{box.x, box.y, box.width - break_in_middle, box.height};
    std::size_t position = 0;
    for (std::size_t index = 0; index < count; ++index) {
        Box cell = cells.cell(index, count, 1, gap);
        cell.x += index >= count / 2 ? break_in_middle : 0;
        field_border(frame, cell, frame.interaction.focus() == id && index == current);
        if (position == text.size()) {
            continue;
        }
        const std::size_t next = next_character(text, position);
        const bool lower_case = text[position] >= 'a' && text[position] <= 'z';
        const char upper_case = static_cast<char>(text[position] - 'a' + 'A');
        if (masked) {
            frame.canvas.dot(cell.middle_x(), cell.middle_y(), 8, frame.palette.text);
        } else {
            frame.canvas.text(
                cell, lower_case ? std::string_view(&upper_case, 1) : text.substr(position, next - position),
                {frame.palette.text, TextSize::title, Weight::bold, Align::centre, Align::centre, true});
        }
        position = next;
    }
    return entry;
}

void step_timer(Frame& frame, Box box) {
    const auto now = std::chrono::floor<Seconds>(frame.environment.time);
    const Seconds left = totp_step - now.time_since_epoch() % totp_step;
    const Box dial = box.cut_left(24, 10);
    const float share = static_cast<float>(left.count()) / static_cast<float>(totp_step.count());
    frame.canvas.arc(dial.middle_x(), dial.middle_y(), 10, 0, 1, frame.palette.hairline, 4);
    frame.canvas.arc(dial.middle_x(), dial.middle_y(), 10, 0.75F - share, 0.75F,
                     frame.palette.primary.surface, 4);
    frame.canvas.text(box, frame.say(Text::next_code_in, {std::to_string(left.count())}),
                      {frame.palette.muted_text, TextSize::small});
    frame.redraw_every(Seconds{1});
}

bool submitted(Frame& frame, bool main_button, std::initializer_list<const char*> fields,
               std::initializer_list<const char*> required) {
    Interaction& interaction = frame.interaction;
    if (!main_button && !frame.action().enter) {
        return false;
    }
    const auto* current = std::find(fields.begin(), fields.end(), interaction.focus());
    const bool moves_on = !main_button && current != fields.end() && current + 1 != fields.end();
    for (const char* id : required) {
        if (interaction.entry(id).empty() && (!moves_on || interaction.focus() == id)) {
            interaction.set_focus(id);
            return false;
        }
    }
    if (moves_on) {
        interaction.set_focus(*(current + 1));
    }
    return !moves_on;
}

bool code_submitted(Frame& frame, const Entry& entry, std::size_t length) {
    return (frame.action().enter && !entry.empty()) ||
           (frame.action().typed_on_screen && count_characters(entry.text()) >= length);
}

}  // namespace aza::kiosk
