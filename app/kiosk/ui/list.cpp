#include "app/kiosk/ui/list.hpp"

#include <cmath>

#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

constexpr float row_gap = 6;

void draw_tag(Frame& frame, Box& inner, const Row& row) {
    const Tint tint = row.alarming ? frame.palette.warning : Tint{frame.palette.card, frame.palette.text};
    const TextStyle style{tint.ink, TextSize::tiny, Weight::bold, Align::centre};
    const float width = frame.canvas.width_of(row.tag, style) + 26;
    const Box pill = inner.cut_right(width, 10).centred(width, 32);
    frame.canvas.fill(pill, tint.surface, 16);
    frame.canvas.text(pill, row.tag, style);
}

bool draw_row(Frame& frame, const Box& box, const Row& row) {
    const Palette& palette = frame.palette;
    if (row.id.empty()) {
        frame.canvas.outline(box, palette.hairline, Metrics::radius, 1.5);
        return false;
    }
    const Tint tint = row.opens && frame.interaction.pressed(row.id) ? palette.pressed
                      : row.alarming && !row.person                  ? palette.warning
                                                                     : palette.secondary;
    frame.canvas.fill(box, tint.surface, Metrics::radius);
    Box inner = box.inset(12, 2);
    if (row.opens) {
        draw_icon(frame.canvas, inner.cut_right(20, 8), Icon::right, tint.ink);
    }
    if (!row.tag.empty()) {
        draw_tag(frame, inner, row);
    }
    if (row.person) {
        avatar(frame, inner.cut_left(44, 12).centred(44, 44), *row.person, palette.primary);
        inner = inner.centred(inner.width, 52);
    } else {
        draw_icon(frame.canvas, inner.cut_left(26, 14), row.icon, tint.ink);
    }
    const TextStyle style{.colour = tint.ink,
                          .size = row.person ? TextSize::body : TextSize::small,
                          .weight = Weight::bold,
                          .may_shorten = true};
    if (!row.person && !row.detail.empty() && frame.canvas.width_of(row.sentence, style) < inner.width) {
        inner = inner.centred(inner.width, 50);
    }
    if (!row.detail.empty()) {
        frame.canvas.text(inner.cut_bottom(23), row.detail,
                          {.colour = tint.ink, .size = TextSize::tiny, .may_shorten = true});
    }
    frame.canvas.text(inner, row.person ? shown_name(*row.person) : row.sentence, style);
    return control(frame, box, row.id, Control::Role::row) && row.opens;
}

/// Returns the pages that its buttons asked for.
int draw_scroll_bar(Frame& frame, Box box, float start, float share) {
    const bool up = button(frame, box.cut_top(Metrics::target, row_gap), {.id = "list.up", .icon = Icon::up});
    const bool down =
        button(frame, box.cut_bottom(Metrics::target, row_gap), {.id = "list.down", .icon = Icon::down});
    constexpr float shortest_thumb = 24;
    if (box.height > shortest_thumb) {
        const Box track = box.centred(8, box.height);
        const float length = std::max(shortest_thumb, track.height * share);
        frame.canvas.fill(track, frame.palette.hairline, 4);
        frame.canvas.fill({track.x, track.y + (track.height - length) * start, track.width, length},
                          frame.palette.primary.surface, 4);
    }
    return static_cast<int>(down) - static_cast<int>(up);
}

}  // namespace

ListUse scrolling_list(Frame& frame, Box box, const List& list) {
    const auto count = static_cast<std::ptrdiff_t>(list.count);
    const auto in_view = std::clamp<std::ptrdiff_t>(
        static_cast<std::ptrdiff_t>((box.height + row_gap) / (list.row_height + row_gap)), 1,
        static_cast<std::ptrdiff_t>(list.most_in_view));
    const std::ptrdiff_t last_first = std::max<std::ptrdiff_t>(0, count - in_view);
    const auto in_range = [&](std::ptrdiff_t row) { return std::clamp<std::ptrdiff_t>(row, 0, last_first); };
    const Box bar = last_first > 0 ? box.cut_right(Metrics::target, frame.metrics.gap) : Box{};
    const float pitch = (box.height + row_gap) / static_cast<float>(in_view);
    frame.interaction.set_list(frame.canvas.to_pixels(box), pitch * frame.canvas.scale());

    const Action& action = frame.action();
    const std::ptrdiff_t before = in_range(static_cast<std::ptrdiff_t>(list.first));
    std::ptrdiff_t first = in_range(before + action.scrolled_rows + action.scrolled_pages * in_view);
    // The focus moves within the view, and the view follows it at the edges.
    for (std::ptrdiff_t index = before;
         (first != before || action.row_step != 0) && index < count && index < before + in_view; ++index) {
        if (const std::string id = list.row_at(index).id; !id.empty() && id == frame.interaction.focus()) {
            const std::ptrdiff_t target = std::min(index + first - before + action.row_step, count - 1);
            frame.interaction.set_focus(target < 0 ? "" : list.row_at(target).id);
            first = in_range(std::clamp(first, target - in_view + 1, target));
            break;
        }
    }

    ListUse use;
    for (std::ptrdiff_t index = first; index < std::min(count, first + in_view); ++index) {
        const Box place = box.row(static_cast<float>(index - first), static_cast<float>(in_view), row_gap);
        if (draw_row(frame, place, list.row_at(index))) {
            use.opened = index;
        }
    }
    if (last_first > 0) {
        const int pages =
            draw_scroll_bar(frame, bar, static_cast<float>(first) / static_cast<float>(last_first),
                            static_cast<float>(in_view) / static_cast<float>(count));
        first = in_range(first + pages * in_view);
    }
    if (first != before) {
        use.scrolled = first;
    }
    return use;
}

}  // namespace aza::kiosk
