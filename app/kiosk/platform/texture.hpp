#pragma once

#include "app/kiosk/platform/area.hpp"

namespace aza::platform {

/// An OpenGL texture of one byte a pixel: how much of the vertex colour shows. Never smoothed, so draw it at
/// a whole multiple of its size. It needs the window, and is overwritten before it is freed.
class Texture {
public:
    Texture(Size size, const unsigned char* coverage);
    Texture(const Texture&) = delete;
    Texture& operator=(const Texture&) = delete;
    ~Texture();

    /// The ImTextureID. No two textures ever share one, so that a changed picture is a changed frame.
    [[nodiscard]] void* id() const;

private:
    Size size_;
    unsigned name_ = 0;
};

}  // namespace aza::platform
