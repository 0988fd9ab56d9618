#pragma once

#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

constexpr std::size_t totp_length = 6;
constexpr std::size_t backup_code_length = 8;
constexpr std::size_t pin_length = 6;

/// Returns the place for the code boxes, at the bottom of `lead`, and draws the instruction right above it.
inline Box instruct(Frame& frame, Box lead, const std::string& instruction) {
    const Box boxes = lead.cut_bottom(frame.metrics.compact ? 72 : 80, frame.metrics.gap + 6);
    frame.canvas.text(lead, instruction,
                      {.colour = frame.palette.text, .size = TextSize::heading, .down = Align::end});
    return boxes;
}

/// Draws a pad page's PIN entry, for a person, into the field `id`.
inline Entry& pin_entry(Frame& frame, Page page, const Person& person, const std::string& detail,
                        const char* id) {
    person_heading(frame, page.lead, person, detail);
    // On a low panel, the colleagues' tiles may have left room for the boxes alone.
    const bool roomy = page.lead.height > 200;
    page.lead.cut_bottom(roomy ? 40 : 0);
    digit_pad(frame, page.body);
    return code_boxes(frame,
                      instruct(frame, page.lead, page.lead.height > 130 ? frame.say(Text::pin_text) : ""), id,
                      pin_length, true);
}

}  // namespace aza::kiosk
