#pragma once

#include <memory>

#include "app/kiosk/platform/texture.hpp"
#include "app/kiosk/ui/canvas.hpp"
#include "core/crypto/secret.hpp"

namespace aza::kiosk {

/// A QR code as a texture of one texel a module, margin included.
class QrCode {
public:
    explicit QrCode(const Secret& content);

    /// As large as fits with whole pixels per module. Returns the pixels that it took.
    Box draw(Canvas& canvas, const Box& box) const;

private:
    int modules_ = 0;
    std::unique_ptr<platform::Texture> texture_;
};

}  // namespace aza::kiosk
