// Guarantee: an application gets only the keys that are passed in here, and a release for each press.
#pragma once

#include <memory>
#include <string>

#include "app/kiosk/display/character_keymap.hpp"
#include "app/kiosk/platform/input.hpp"
#include "core/base/descriptor.hpp"

namespace aza::display {

/// Types into one compositor, for the physical keyboard and for the on-screen keys, and hears from it whether
/// a text field has the focus. Nothing here waits.
class VirtualKeyboard {
public:
    VirtualKeyboard(Descriptor wayland, const CharacterKeymap& characters);
    VirtualKeyboard(const VirtualKeyboard&) = delete;
    VirtualKeyboard& operator=(const VirtualKeyboard&) = delete;
    ~VirtualKeyboard();

    /// -1 once the compositor has gone.
    [[nodiscard]] int descriptor() const;
    void update();
    /// As far as the application reports it, which X11 programs never do.
    [[nodiscard]] bool in_text_field() const;

    /// A release whose press was not passed on is dropped.
    void pass_on(const platform::RawKey& key, const std::shared_ptr<const std::string>& layout);
    void release_all();
    /// From the on-screen keys.
    void type(char32_t character);
    void press(platform::Key key, bool shift);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace aza::display
