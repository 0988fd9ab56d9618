#pragma once

#include "app/kiosk/ui/frame.hpp"
#include "core/accounts/preferences.hpp"

namespace aza::kiosk {

float header_height(const Metrics& metrics);
/// The column in the middle of the window that header, card and keyboard share.
Box page_column(const Metrics& metrics);

/// Practice, room and clock, and the switches for language, text size and theme.
/// Returns what was switched.
aza::Preferences draw_header(Frame& frame, const Settings& settings);

}  // namespace aza::kiosk
