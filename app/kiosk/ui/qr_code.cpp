#include "app/kiosk/ui/qr_code.hpp"

#include <qrencode.h>

#include <cmath>
#include <stdexcept>

namespace aza::kiosk {

QrCode::QrCode(const Secret& content) {
    constexpr int margin = 4;
    // A screen does not smudge, so the lowest correction level buys the largest modules.
    const std::unique_ptr<QRcode, decltype(&QRcode_free)> code(
        QRcode_encodeString8bit(content.c_str(), 0, QR_ECLEVEL_L), QRcode_free);
    if (!code) {
        throw std::runtime_error("the QR code cannot be made");
    }
    modules_ = code->width + 2 * margin;
    Secret coverage(static_cast<std::size_t>(modules_) * modules_);
    for (int y = 0; y < code->width; ++y) {
        for (int x = 0; x < code->width; ++x) {
            const bool dark = (code->data[y * code->width + x] & 1U) != 0;
            coverage.data()[(y + margin) * modules_ + x + margin] = dark ? 0xFF : 0;
        }
    }
    texture_ = std::make_unique<platform::Texture>(platform::Size{modules_, modules_}, coverage.data());
}

Box QrCode::draw(Canvas& canvas, const Box& box) const {
    const Box room = canvas.to_pixels(box);
    const auto modules = static_cast<float>(modules_);
    const float side = modules * std::max(1.F, std::floor(std::min(room.width, room.height) / modules));
    const Box pixels{std::floor(room.middle_x() - side / 2), std::floor(room.middle_y() - side / 2), side,
                     side};
    canvas.picture(pixels, texture_->id(), qr_tint);
    return pixels;
}

}  // namespace aza::kiosk
