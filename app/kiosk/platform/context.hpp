#pragma once

#include "app/kiosk/platform/x11.hpp"

struct GLFWwindow;

namespace aza::platform {

/// GLFW's connection, its hidden window and its OpenGL context. GLFW's event loop is never run: it knows no
/// touches, and its filter for key repeats drops a badge reader's doubled characters.
class Context {
public:
    Context();
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context();

    [[nodiscard]] Display* display() const { return display_; }
    [[nodiscard]] WindowId canvas() const;

    /// Whether the back buffer survives `show`, so that a frame may redraw only a part.
    [[nodiscard]] bool shows_parts() const { return copy_part_ != nullptr; }
    /// Call before drawing at a new size.
    void resize(Size size);
    void show(const std::vector<Area>& areas);

private:
    using CopyPart = void (*)(Display*, XID drawable, int x, int y, int width, int height);

    GLFWwindow* window_ = nullptr;
    Display* display_ = nullptr;
    CopyPart copy_part_ = nullptr;
    Size size_;
};

}  // namespace aza::platform
