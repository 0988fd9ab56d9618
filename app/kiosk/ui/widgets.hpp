// Buttons and the other small parts of a screen. Those that can be used return true when they were.
#pragma once

#include "app/kiosk/ui/frame.hpp"
#include "app/kiosk/ui/icons.hpp"
#include "core/accounts/person.hpp"

namespace aza::kiosk {

struct Button {
    enum class Look { primary, secondary, plain };

    std::string id;
    std::string label;
    Look look = Look::secondary;
    Icon icon = Icon::none;
    Align across = Align::centre;
    TextSize size = TextSize::body;
    /// The label holds a name.
    bool may_shorten = false;
};

/// Registers a control, and draws the focus ring around it.
bool control(Frame& frame, const Box& box, const std::string& id, Control::Role role = Control::Role::button);

bool button(Frame& frame, const Box& box, const Button& button);
/// Flips `checked` when used.
void checkbox(Frame& frame, const Box& box, const std::string& id, std::string_view label, bool& checked);
bool person_tile(Frame& frame, const Box& box, const Person& person, bool chosen, bool work_open = false);

/// The person's initials in a circle.
void avatar(Frame& frame, const Box& box, const Person& person, Tint tint);
/// An icon, and text beside it.
void icon_line(Frame& frame, Box box, Icon icon, std::string_view text, const TextStyle& style);
/// An icon of its own marks each tone, so that colour is never the only signal.
void notice_banner(Frame& frame, const Box& box, const Notice& notice, TextSize size = TextSize::body);
void waiting_banner(Frame& frame, Box box);
/// "1 Scan, 2 Confirm, 3 Save", with the steps from `first` to `last` marked as current.
void enrollment_steps(Frame& frame, Box box, int first, int last);
void step_number(Frame& frame, const Box& box, int number, Tint tint);

}  // namespace aza::kiosk
