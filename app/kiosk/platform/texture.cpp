#include "app/kiosk/platform/texture.hpp"

#include <glad/gl.h>

#include <cstdint>
#include <vector>

namespace aza::platform {
namespace {

/// glGenTextures would hand out a freed name again; the compatibility profile lets us choose.
GLuint unused_texture_name() {
    static GLuint last = 0;
    return ++last;
}

}  // namespace

Texture::Texture(Size size, const unsigned char* coverage) : size_(size), name_(unused_texture_name()) {
    glBindTexture(GL_TEXTURE_2D, name_);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA8, size.width, size.height, 0, GL_ALPHA, GL_UNSIGNED_BYTE,
                 coverage);
}

Texture::~Texture() {
    const std::vector<unsigned char> zeros(static_cast<std::size_t>(size_.width) * size_.height);
    glBindTexture(GL_TEXTURE_2D, name_);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size_.width, size_.height, GL_ALPHA, GL_UNSIGNED_BYTE,
                    zeros.data());
    glFinish();
    glDeleteTextures(1, &name_);
}

void* Texture::id() const {
    return reinterpret_cast<void*>(std::uintptr_t{name_});  // NOLINT(performance-no-int-to-ptr): ImGui's way
}

}  // namespace aza::platform
