#include "app/kiosk/platform/context.hpp"

#include <glad/gl.h>

#define GLFW_INCLUDE_NONE
#define GLFW_EXPOSE_NATIVE_X11
#define GLFW_EXPOSE_NATIVE_GLX
#include <GLFW/glfw3.h>
#include <GLFW/glfw3native.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace aza::platform {
namespace {

[[noreturn]] void fail_with_glfw_error(const std::string& what) {
    const char* cause = nullptr;
    glfwGetError(&cause);
    const std::string message = cause == nullptr ? what : what + ": " + cause;
    glfwTerminate();
    throw std::runtime_error(message);
}

}  // namespace

Context::Context() {
    if (glfwInit() == GLFW_FALSE) {
        fail_with_glfw_error("cannot open the display");
    }
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    for (const int buffer : {GLFW_ALPHA_BITS, GLFW_DEPTH_BITS, GLFW_STENCIL_BITS, GLFW_SAMPLES}) {
        glfwWindowHint(buffer, 0);
    }
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 2);
    window_ = glfwCreateWindow(1, 1, "", nullptr, nullptr);
    if (window_ == nullptr) {
        fail_with_glfw_error("cannot start OpenGL 2.0");
    }
    glfwMakeContextCurrent(window_);
    if (gladLoadGL(glfwGetProcAddress) == 0) {
        fail_with_glfw_error("cannot load OpenGL's functions");
    }
    if (glfwExtensionSupported("GLX_MESA_copy_sub_buffer") == GLFW_TRUE) {
        copy_part_ = reinterpret_cast<CopyPart>(glfwGetProcAddress("glXCopySubBufferMESA"));
    }
    display_ = glfwGetX11Display();
    install_error_handlers();
}

Context::~Context() {
    glfwTerminate();
}

WindowId Context::canvas() const {
    return glfwGetX11Window(window_);
}

void Context::resize(Size size) {
    if (std::exchange(size_, size) != size) {
        // Mesa's software driver looks at the window's size only after a swap.
        // Clearing to the colour last used keeps the old picture from showing in the new place.
        glClear(GL_COLOR_BUFFER_BIT);
        glfwSwapBuffers(window_);
    }
}

void Context::show(const std::vector<Area>& areas) {
    if (shows_parts()) {
        for (const Area& area : areas) {
            copy_part_(display_, glfwGetGLXWindow(window_), area.left, size_.height - area.bottom,
                       area.width(), area.height());
        }
    } else {
        glfwSwapBuffers(window_);
    }
    glFinish();
    XSync(display_, False);
}

}  // namespace aza::platform
