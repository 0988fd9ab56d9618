#pragma once

#include "app/kiosk/platform/input.hpp"
#include "app/kiosk/platform/wiping_allocator.hpp"
#include "app/kiosk/platform/x11.hpp"
#include "core/crypto/secret.hpp"

namespace aza::platform {

/// GLFW's clipboard keeps unwiped copies, and hands its text to a clipboard manager on exit.
class Clipboard {
public:
    explicit Clipboard(Display* display);

    /// The text as `text` inputs; none if there is no text, or far more than any field takes.
    WipedVector<Input> paste();
    void copy(Secret text);
    void withdraw();
    void handle(const XEvent& event);

private:
    Secret fetch(Atom target);
    Secret take_property();
    bool answer(const XSelectionRequestEvent& request, Atom property);
    void overwrite_buffers(std::size_t size);

    Display* display_;
    WindowId window_;
    Atom clipboard_;
    Atom utf8_;
    Secret offered_;
};

}  // namespace aza::platform
