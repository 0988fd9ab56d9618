// The on-screen keyboard and pads. They type into the focused field, exactly as a real keyboard does.
#pragma once

#include "app/kiosk/ui/frame.hpp"

namespace aza::kiosk {

float keyboard_height(const Metrics& metrics);
void keyboard(Frame& frame, const Box& box, bool with_paste = true);
/// With Escape, Tab and arrows. What it types goes into the frame's output.
float application_keyboard_height(const Metrics& metrics);
void application_keyboard(Frame& frame, Box box);

/// The size that a pad wants: keys of 20 mm or more, unless the panel has no room.
float pad_key_size(const Metrics& metrics);
void digit_pad(Frame& frame, const Box& box);
void hex_pad(Frame& frame, const Box& box);

}  // namespace aza::kiosk
