// The kiosk's own text fields: ImGui's InputText keeps unwiped copies, and loses the focus to on-screen keys.
#pragma once

#include <initializer_list>

#include "app/kiosk/ui/frame.hpp"

namespace aza::kiosk {

Entry& text_field(Frame& frame, const Box& box, const std::string& id, Text label);
/// With hold-to-show, the Caps Lock warning, the layout's name and paste.
Entry& password_field(Frame& frame, const Box& box, const std::string& id, Text label);

/// One box for each character. `masked` draws dots, and takes any text, since it may be a badge.
Entry& code_boxes(Frame& frame, const Box& box, const std::string& id, std::size_t count, bool masked);
/// How long the phone will go on showing its present code.
void step_timer(Frame& frame, Box box);

/// Enter moves on through `fields`. True when the last one, or the main button, submits and none of
/// `required` is empty; else the first empty one gets the focus. An empty form never costs an attempt.
bool submitted(Frame& frame, bool main_button, std::initializer_list<const char*> fields,
               std::initializer_list<const char*> required);
inline bool submitted(Frame& frame, bool main_button, std::initializer_list<const char*> fields) {
    return submitted(frame, main_button, fields, fields);
}
/// For a code: Enter submits, and so does the last character from the on-screen pad.
bool code_submitted(Frame& frame, const Entry& entry, std::size_t length);

}  // namespace aza::kiosk
