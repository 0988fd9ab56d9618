#include "app/kiosk/ui/interaction.hpp"

#include <cmath>
#include <utility>

namespace aza::kiosk {
namespace {

using platform::Input;
using platform::Key;
using Role = Control::Role;

/// As a share of a control's height: a gloved finger that lands between two keys means the nearer one.
constexpr float reach = 0.15F;

/// As a share of a row: a finger that moves less than this is tapping.
constexpr float tap_wobble = 0.25F;

float distance_to(const Box& box, float x, float y) {
    return std::hypot(std::max({box.x - x, 0.F, x - box.right()}),
                      std::max({box.y - y, 0.F, y - box.bottom()}));
}

}  // namespace

void Interaction::start_over() {
    Interaction next;
    next.last_press_ = last_press_;
    next.last_pressed_ = last_pressed_;
    *this = std::move(next);
}

void Interaction::route(const Input& input) {
    switch (input.kind) {
        case Input::Kind::press: press(input); break;
        case Input::Kind::move: follow(input); break;
        case Input::Kind::release: release(input); break;
        case Input::Kind::cancel: fingers_.erase(input.pointer); break;
        case Input::Kind::text: type(input, false); break;
        case Input::Kind::key: strike(input); break;
        case Input::Kind::seen_click:
        case Input::Kind::seen_tap:
        case Input::Kind::none: break;
    }
}

void Interaction::lift_fingers() {
    fingers_.clear();
    drag_.reset();
    press_was_final_ = enter_was_final_ = true;
}

bool Interaction::follows(const Input& move) const {
    if (!drag_ || drag_->start.pointer != move.pointer) {
        return false;
    }
    const Drag moved = dragged_to(*drag_, move);
    return moved.rows != drag_->rows || moved.swipes != drag_->swipes;
}

Interaction::Drag Interaction::dragged_to(Drag drag, const Input& input) const {
    const float upwards = drag.start.y - input.y;
    drag.swipes = drag.swipes || std::hypot(drag.start.x - input.x, upwards) > tap_wobble * row_pitch_;
    drag.rows = static_cast<int>(std::lround(upwards / row_pitch_));
    return drag;
}

void Interaction::follow(const Input& input) {
    if (drag_ && follows(input)) {
        const Drag moved = dragged_to(*drag_, input);
        action_.scrolled_rows = moved.rows - drag_->rows;
        drag_ = moved;
        fingers_.erase(input.pointer);
    }
}

bool Interaction::end_frame() {
    bool outdated =
        fresh_ || action_.enter || action_.escape || action_.typed_on_screen || !action_.activated.empty();
    action_ = {};
    fresh_ = false;
    const Control* focused = find(focus_);
    if (focused == nullptr) {
        focus_.clear();
        outdated = focus_field() != nullptr || outdated;
    } else if (focused->is_field()) {
        last_field_ = focus_;
    }
    return outdated;
}

bool Interaction::pressed(std::string_view id) const {
    return std::any_of(fingers_.begin(), fingers_.end(),
                       [&](const auto& finger) { return finger.second == id; });
}

bool Interaction::holds_text() const {
    return std::any_of(entries_.begin(), entries_.end(),
                       [](const auto& entry) { return !entry.second.empty(); });
}

const Control* Interaction::find(std::string_view id) const {
    const auto found =
        std::find_if(controls_.begin(), controls_.end(), [&](const auto& each) { return each.id == id; });
    return found == controls_.end() ? nullptr : &*found;
}

const Control* Interaction::control_at(float x, float y) const {
    const Control* nearest = nullptr;
    for (const Control& control : controls_) {
        const float distance = distance_to(control.box, x, y);
        if (distance <= reach * control.box.height &&
            (nearest == nullptr || distance < distance_to(nearest->box, x, y))) {
            nearest = &control;
        }
    }
    return nearest;
}

bool Interaction::lands_on_key(const Input& input) const {
    const Control* control = input.kind == Input::Kind::press ? control_at(input.x, input.y) : nullptr;
    return control != nullptr && control->role == Role::key;
}

void Interaction::press(const Input& input) {
    // The second half of a double tap was aimed at the screen as it was before.
    const bool stray = press_was_final_ && last_press_ && is_double_tap(*last_press_, input);
    last_press_ = input;
    press_was_final_ = false;
    if (list_.contains(input.x, input.y)) {
        drag_ = Drag{input};
    } else if (drag_ && drag_->start.pointer == input.pointer) {
        drag_.reset();
    }
    const Control* control = control_at(input.x, input.y);
    // Only the same key again can be meant: one PIN may end with the digit that the next begins with.
    if (control == nullptr || (stray && (control->role != Role::key || control->id != last_pressed_))) {
        return;
    }
    last_pressed_ = control->id;
    fingers_[input.pointer] = control->id;
    if (control->is_field()) {
        focus_ = control->id;
        entry(focus_).edit(Key::end);
    } else if (control->role == Role::key) {
        Input stroke = control->stroke;
        stroke.milliseconds = input.milliseconds;
        if (stroke.kind == Input::Kind::none) {
            action_.activated = control->id;
        } else if (std::none_of(controls_.begin(), controls_.end(),
                                [](auto& each) { return each.is_field(); })) {
            action_.stroke = stroke;
            action_.typed_on_screen = true;
        } else if (stroke.kind == Input::Kind::text) {
            type(stroke, true);
        } else {
            focus_field();
            strike(stroke);
        }
    }
}

void Interaction::release(const Input& input) {
    follow(input);
    if (drag_ && drag_->start.pointer == input.pointer) {
        drag_.reset();
    }
    const auto finger = fingers_.extract(input.pointer);
    const Control* control = finger ? find(finger.mapped()) : nullptr;
    // Sliding well off a button takes the tap back.
    if (control != nullptr && control->role != Role::key && !control->is_field() &&
        distance_to(control->box, input.x, input.y) <= control->box.height / 2) {
        action_.activated = control->id;
    }
}

void Interaction::type(const Input& input, bool on_screen) {
    last_enter_.reset();
    const Control* focused = find(focus_);
    if (!on_screen && input.character == ' ' && focused != nullptr && !focused->is_field()) {
        action_.activated = input.repeated ? "" : focus_;
        return;
    }
    const Control* field = focus_field();
    if (field != nullptr &&
        (field->role != Role::code_field || (input.character != ' ' && input.character != '-'))) {
        entry(field->id).insert(input);
        action_.typed_on_screen = on_screen;
    }
}

void Interaction::strike(const Input& input) {
    const bool enter = input.key == Key::enter;
    const auto last_enter =
        std::exchange(last_enter_, enter ? std::optional(input.milliseconds) : std::nullopt);
    if (std::exchange(enter_was_final_, false) && enter && last_enter &&
        input.milliseconds - *last_enter < platform::double_press_milliseconds) {
        return;
    }
    const Control* focused = find(focus_);
    const bool in_field = focused != nullptr && focused->is_field();
    if (enter && !input.repeated) {
        if (focused != nullptr && !in_field && focused->role != Role::checkbox) {
            action_.activated = focus_;
        } else {
            action_.enter = true;
        }
    } else if (input.key == Key::escape) {
        action_.escape = !input.repeated;
    } else if (input.key == Key::paste) {
        action_.paste = true;
    } else if (input.key == Key::page_up || input.key == Key::page_down) {
        action_.scrolled_pages = input.key == Key::page_down ? 1 : -1;
    } else if (input.key == Key::wheel_up || input.key == Key::wheel_down) {
        action_.scrolled_rows = input.key == Key::wheel_down ? 1 : -1;
    } else if (input.key == Key::tab) {
        move_focus(input.shift ? -1 : 1);
    } else if ((input.key == Key::up || input.key == Key::down) && focused != nullptr &&
               focused->role == Role::row) {
        action_.row_step = input.key == Key::down ? 1 : -1;
    } else if (input.key == Key::up || (input.key == Key::left && !in_field)) {
        move_focus(-1);
    } else if (input.key == Key::down || (input.key == Key::right && !in_field)) {
        move_focus(1);
    } else if (const Control* field = enter ? nullptr : focus_field()) {
        entry(field->id).edit(input.key);
    }
}

void Interaction::move_focus(int direction) {
    // Tab goes from field to field; the buttons inside fields come last.
    std::vector<const Control*> stops;
    for (const Control& control : controls_) {
        if (control.role != Role::key) {
            stops.push_back(&control);
        }
    }
    std::stable_partition(stops.begin(), stops.end(),
                          [](auto* stop) { return stop->role != Role::field_button; });
    if (stops.empty()) {
        return;
    }
    const auto count = std::ssize(stops);
    const auto current = std::find(stops.begin(), stops.end(), find(focus_)) - stops.begin();
    const auto from = current == count && direction > 0 ? -1 : current;
    focus_ = stops[(from + direction + count) % count]->id;
}

const Control* Interaction::focus_field() {
    const Control* field = find(focus_);
    if (field == nullptr || !field->is_field()) {
        field = find(last_field_);
    }
    if (field == nullptr) {
        const auto first = std::find_if(controls_.begin(), controls_.end(),
                                        [](const auto& each) { return each.is_field(); });
        field = first == controls_.end() ? nullptr : &*first;
    }
    if (field != nullptr) {
        focus_ = last_field_ = field->id;
    }
    return field;
}

}  // namespace aza::kiosk
