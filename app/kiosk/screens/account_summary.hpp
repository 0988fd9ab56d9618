// What the home screen, the profile and the bar tell a person about their account.
#pragma once

#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

struct SummaryLine {
    Icon icon;
    std::string text;
    /// The person may not have caused it.
    bool alarming = false;
};

/// What happened since the last sign-in, the alarming lines first.
std::vector<SummaryLine> recap_lines(const Frame& frame, const Recap& recap);

/// A card with the person, their 2FA and the recap. Returns the room for buttons beside or below them.
Box account_page(Frame& frame, const Model& model, float body_share, float upright_body_height);

}  // namespace aza::kiosk
