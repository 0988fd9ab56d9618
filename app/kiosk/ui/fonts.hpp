#pragma once

#include <imgui.h>

#include <map>
#include <memory>
#include <string_view>

#include "app/kiosk/platform/texture.hpp"

namespace aza::kiosk {

enum class Weight { regular, bold };

/// Inter in one weight and pixel size. It holds the glyphs that were asked for, from the system's fonts where
/// Inter lacks them, so that no script costs start-up time or memory before it is needed.
class Font {
public:
    Font(Weight weight, int line_height) : weight_(weight), line_height_(line_height) {}

    /// Notes the characters that are missing; until the next `build` they measure and draw as nothing.
    float width_of(std::string_view text);
    [[nodiscard]] float line_height() const { return static_cast<float>(line_height_); }
    /// Null before the first `build`.
    [[nodiscard]] ImFont* face() const { return face_; }
    [[nodiscard]] ImTextureID texture() const { return texture_->id(); }

    /// Asks for the letters of the four languages, so that typing never waits for a glyph.
    void want_common_glyphs();
    [[nodiscard]] bool has_rare_glyphs() const { return rare_; }
    /// True if there was anything to do.
    bool build();

private:
    void want(char32_t character);

    Weight weight_;
    int line_height_;
    ImFontGlyphRangesBuilder wanted_;
    bool stale_ = false;
    bool rare_ = false;
    std::unique_ptr<ImFontAtlas> atlas_;
    ImFont* face_ = nullptr;
    std::unique_ptr<platform::Texture> texture_;
};

class Fonts {
public:
    /// `pixels` is the height of the em.
    Font& get(Weight weight, float pixels);
    /// True if glyphs were missing, so that the frame has to be drawn again.
    bool build();
    /// Drops the fonts that hold a rare glyph, which may come from a password that was shown.
    void forget_rare_glyphs();
    void clear() { fonts_.clear(); }

private:
    std::map<std::pair<Weight, int>, Font> fonts_;
};

/// Uploads a built atlas and frees its pixels.
std::unique_ptr<platform::Texture> upload(ImFontAtlas& atlas);

}  // namespace aza::kiosk
