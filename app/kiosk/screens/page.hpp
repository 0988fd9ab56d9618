// The frame that screens share: a card, the message below it, and the keyboard where there is typing.
#pragma once

#include "app/kiosk/screens/screens.hpp"
#include "app/kiosk/ui/fields.hpp"
#include "app/kiosk/ui/keys.hpp"
#include "app/kiosk/ui/widgets.hpp"

namespace aza::kiosk {

/// The inside of the card: what the screen is about, and beside or below it what people do.
struct Page {
    Box lead;
    Box body;
};

/// With the keyboard. The body has room for two rows of fields and one of buttons. It takes `body_share` of
/// the width or, upright, stands below a lead of that height.
Page typing_page(Frame& frame, const Model& model, float body_share = 0.5F, float upright_lead = 170);
/// The body has room for a pad.
Page pad_page(Frame& frame, const Model& model);
/// The whole inside of a card of at most this height.
Box card_page(Frame& frame, const Model& model, float height, float upright_height);
/// The inside of a card that takes all the room there is, for a list.
Box full_page(Frame& frame, const Model& model, bool with_keyboard = false);
/// The inside of a card of this height, with the keyboard.
Box form_page(Frame& frame, const Model& model, float height);
/// A card with an icon, a title and a text in the middle. Returns a box of height `room` below them.
Box statement_page(Frame& frame, const Model& model, Icon icon, Text title, const std::string& text,
                   float room = 0);

/// Each cuts what it draws off the top of the box.
void title(Frame& frame, Box& box, const std::string& text, bool is_name = false);
void paragraph(Frame& frame, Box& box, const std::string& text);
void person_heading(Frame& frame, Box& box, const Person& person, const std::string& detail);
Box field_row(Frame& frame, Box& box);
/// Cuts off the bottom.
Box button_row(Frame& frame, Box& box);

/// The screen's one main action.
bool main_button(Frame& frame, const Box& box, Text label, const char* id = "submit");
bool cancel_button(Frame& frame, const Box& box);

/// Cancel or, on a screen that nobody asked for, the way past it.
Drawn cancel_or_skip(Frame& frame, const Box& box, bool offered);

struct Choice {
    bool cancelled = false;
    bool confirmed = false;
};
/// Cancel and the main action, side by side at the bottom of the box.
Choice cancel_or(Frame& frame, Box& box, Text label);

}  // namespace aza::kiosk
