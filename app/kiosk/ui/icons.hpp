#pragma once

#include "app/kiosk/ui/canvas.hpp"

namespace aza::kiosk {

enum class Icon {
    none,
    check,
    cross,
    information,
    warning,
    error,
    eye,
    backspace,
    enter,
    shift,
    paste,
    lock,
    person,
    people,
    plus,
    leave,
    contrast,
    shield,
    phone,
    list,
    pencil,
    key,
    digits,
    badge,
    token,
    clock,
    keyboard,
    monitors,
    tab,
    left,
    right,
    up,
    down,
};

/// Line art in the largest square in the middle of the box.
void draw_icon(Canvas& canvas, const Box& box, Icon icon, Colour colour);

}  // namespace aza::kiosk
