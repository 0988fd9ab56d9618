#pragma once

#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

/// A large card under a title and, unless `first_step` is 0, the numbered steps. Returns the rest.
inline Box enrollment_page(Frame& frame, const Model& model, Text heading, int first_step, int last_step) {
    Box card = card_page(frame, model, 520, 940);
    Box top = card.cut_top(frame.metrics.portrait ? 104 : 48, frame.metrics.gap + 4);
    if (first_step > 0) {
        enrollment_steps(frame, frame.metrics.portrait ? top.cut_bottom(48) : top.cut_right(490, 16),
                         first_step, last_step);
    }
    frame.canvas.text(top, frame.say(heading), {frame.palette.text, TextSize::title, Weight::bold});
    return card;
}

inline void show_qr_code(Frame& frame, const Box& box, const Secret& content) {
    if (!frame.qr_code) {
        frame.qr_code.emplace(content);
    }
    frame.output.qr_code = frame.qr_code->draw(frame.canvas, box);
}

/// Text in even cells, with a space behind every fourth character, so that groups line up in any font.
inline void grouped_text(Frame& frame, const Box& box, std::string_view text, TextSize size) {
    const auto cells = static_cast<float>(text.size()) * 1.15F - 0.6F;
    const float widest = frame.canvas.width_of("W", {.size = size, .weight = Weight::bold});
    const Box line = box.centred(cells * widest * 0.94F, box.height);
    for (std::size_t index = 0; index < text.size(); ++index) {
        const std::size_t group = index / 4;
        const Box cell = line.column(static_cast<float>(index) + 0.6F * static_cast<float>(group), cells, 0);
        frame.canvas.text(cell.inset(-8, 0), text.substr(index, 1),
                          {frame.palette.text, size, Weight::bold, Align::centre});
    }
}

}  // namespace aza::kiosk
