#pragma once

#include "app/kiosk/screens/screens.hpp"

namespace aza::kiosk {

/// A row with a tab for each of the application's windows, to bring it to the front or to close it.
Drawn window_tabs(Frame& frame, Box row, const std::vector<display::AppWindow>& windows);

}  // namespace aza::kiosk
