#pragma once

#include "app/kiosk/screens/screens.hpp"

namespace aza::kiosk {

/// On a lock screen, the tiles of the other people whose work is open, cut off the bottom of `box`.
Drawn other_open_work(Frame& frame, const Model& model, Box& box);

}  // namespace aza::kiosk
