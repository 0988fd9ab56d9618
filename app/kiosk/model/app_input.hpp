#pragma once

#include <optional>

#include "app/kiosk/model/event.hpp"
#include "app/kiosk/platform/area.hpp"
#include "app/kiosk/platform/input.hpp"

namespace aza::kiosk {

/// Decides, while an application is shown, whom each input is for, and when the on-screen keys come by
/// themselves.
class AppInput {
public:
    enum class Target { nobody, kiosk, application };

    /// Every input on the kiosk's other screens, any of which may bring the application.
    void note_elsewhere(const platform::Input& input);
    /// The application has come to the front.
    void begin(Instant now);
    /// To be asked once for each input that InputFilter admits.
    Target route(const platform::Input& input, const platform::Area& app_area, Instant now);

    /// The input that brought the application may still come a second time. Neither may reach it.
    [[nodiscard]] bool settling(Instant now) const { return now < settled_; }
    [[nodiscard]] bool blocks_pointers(Instant now) const { return came_by_pointer_ && settling(now); }
    /// From Super+K until Escape, a click or a tap.
    [[nodiscard]] bool bar_has_keyboard() const { return bar_has_keyboard_; }

    std::optional<event::ShowKeyboard> follow_text_field(bool in_text_field, state::App::Keyboard keyboard,
                                                         Instant now);
    /// Something above depends on the clock, and is worth asking about again soon.
    [[nodiscard]] bool pending(Instant now) const { return settling(now) || tapped_ || field_left_; }

private:
    bool came_by_pointer_ = false;
    Instant settled_;
    bool bar_has_keyboard_ = false;
    std::optional<Instant> tapped_;
    std::optional<Instant> field_left_;
};

}  // namespace aza::kiosk
