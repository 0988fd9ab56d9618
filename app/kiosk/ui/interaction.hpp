// Turns inputs, one at a time, into what they mean on the screen that was last drawn. ImGui 1.86 samples
// input once a frame and loses quick taps, so none of its own input handling is used.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "app/kiosk/platform/input.hpp"
#include "app/kiosk/ui/box.hpp"
#include "app/kiosk/ui/entry.hpp"

namespace aza::kiosk {

struct Control {
    enum class Role {
        /// Acts when the finger lifts, or on Enter or Space.
        button,
        /// As a button, but Enter goes to the screen's main action.
        checkbox,
        field,
        /// A field for a code, which skips the spaces and hyphens that people add.
        code_field,
        /// Lies inside a field, and acts as a button.
        field_button,
        /// A button in the list, where Up and Down are the list's own.
        row,
        /// Acts when the finger lands, so that two thumbs keep their order. It never takes the focus.
        key,
    };

    std::string id;
    /// In pixels.
    Box box;
    Role role = Role::button;
    /// What an on-screen key types.
    platform::Input stroke;

    [[nodiscard]] bool is_field() const { return role == Role::field || role == Role::code_field; }
};

/// What the last input meant. It lasts for one frame.
struct Action {
    std::string activated;
    bool enter = false;
    bool escape = false;
    bool paste = false;
    bool typed_on_screen = false;
    /// Of an on-screen key, on a screen that has no field for it.
    std::optional<platform::Input> stroke;
    /// For the list. Positive is towards its end.
    int scrolled_rows = 0;
    int scrolled_pages = 0;
    int row_step = 0;
};

class Interaction {
public:
    /// For a new screen: wipes every field, and forgets focus, options and fingers.
    void start_over();
    void route(const platform::Input& input);
    /// For when the screen has submitted: the fingers' releases will not be seen in time, and a doubled tap
    /// or Enter must not submit again, however quick the answer is.
    void lift_fingers();

    /// Whether a `move` would change anything. Most do not, and are not worth a frame.
    [[nodiscard]] bool follows(const platform::Input& move) const;

    void begin_frame() {
        controls_.clear();
        list_ = {};
    }
    /// In pixels: where a finger scrolls, and how far it goes for each row.
    void set_list(const Box& box, float row_pitch) {
        list_ = box;
        row_pitch_ = row_pitch;
    }
    void add(Control control) { controls_.push_back(std::move(control)); }
    /// True if the frame may have acted on something, and is out of date.
    bool end_frame();

    [[nodiscard]] const Action& action() const { return action_; }
    /// True in the first frame of a screen.
    [[nodiscard]] bool fresh() const { return fresh_; }
    [[nodiscard]] const std::vector<Control>& controls() const { return controls_; }
    [[nodiscard]] bool pressed(std::string_view id) const;
    [[nodiscard]] bool lands_on_key(const platform::Input& input) const;

    [[nodiscard]] const std::string& focus() const { return focus_; }
    void set_focus(std::string_view id) { focus_ = id; }

    Entry& entry(const std::string& id) { return entries_[id]; }
    [[nodiscard]] bool holds_text() const;
    /// A switch that belongs to this screen alone, such as "show the secret". It starts off.
    bool& option(const std::string& id) { return options_[id]; }

private:
    /// A finger that went down in the list.
    struct Drag {
        platform::Input start;
        int rows = 0;
        /// It has moved too far to be a tap, even if it comes back.
        bool swipes = false;
    };

    [[nodiscard]] Drag dragged_to(Drag drag, const platform::Input& input) const;
    void follow(const platform::Input& input);
    [[nodiscard]] const Control* find(std::string_view id) const;
    [[nodiscard]] const Control* control_at(float x, float y) const;
    void press(const platform::Input& input);
    void release(const platform::Input& input);
    void type(const platform::Input& input, bool on_screen);
    void strike(const platform::Input& input);
    void move_focus(int direction);
    /// Brings the focus back to the field that had it last.
    const Control* focus_field();

    std::vector<Control> controls_;
    Box list_;
    float row_pitch_ = 1;
    std::optional<Drag> drag_;
    Action action_;
    bool fresh_ = true;
    std::string focus_;
    std::string last_field_;
    std::map<int, std::string> fingers_;
    std::optional<platform::Input> last_press_;
    std::string last_pressed_;
    /// Whether the last press led to another screen, or submitted this one.
    bool press_was_final_ = true;
    /// The time of the last key, if that was Enter.
    std::optional<std::uint32_t> last_enter_;
    bool enter_was_final_ = false;
    std::map<std::string, Entry> entries_;
    std::map<std::string, bool> options_;
};

}  // namespace aza::kiosk
