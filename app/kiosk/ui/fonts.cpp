#include "app/kiosk/ui/fonts.hpp"

#include <imgui_freetype.h>

#include <cmath>

#include "app/kiosk/text/embedded.hpp"
#include "app/kiosk/text/utf8.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

/// Inter's ascender plus descender, in ems; ImGui sizes a font by that sum.
constexpr float line_height_in_ems = 1.21F;
constexpr std::u32string_view common_signs = U"ÄÖÜÀÉÈäöüàâçéèêëîïìôòùûßœ«»·’–…\u00A0";

bool is_common(char32_t character) {
    return character < 0x7F || common_signs.find(character) != std::u32string_view::npos;
}

/// Shares out what Inter lacks among the system's fonts. Ranges are pairs, and end with 0, as ImGui has them.
std::map<const SystemFont*, std::vector<ImWchar>> borrowed_ranges(const ImVector<ImWchar>& ranges) {
    std::map<const SystemFont*, std::vector<ImWchar>> borrowed;
    for (int index = 0; index + 1 < ranges.Size; index += 2) {
        for (char32_t character = ranges[index]; character <= ranges[index + 1]; ++character) {
            if (const SystemFont* font = system_font_for(character)) {
                borrowed[font].insert(borrowed[font].end(), 2, static_cast<ImWchar>(character));
            }
        }
    }
    for (auto& entry : borrowed) {
        entry.second.push_back(0);
    }
    return borrowed;
}

}  // namespace

float Font::width_of(std::string_view text) {
    float width = 0;
    for (std::size_t position = 0; position < text.size(); position = next_character(text, position)) {
        char32_t character = character_at(text, position);
        character = character > IM_UNICODE_CODEPOINT_MAX ? U'\uFFFD' : character;
        want(character);
        width += face_ == nullptr ? 0 : face_->GetCharAdvance(static_cast<ImWchar>(character));
    }
    return width;
}

void Font::want_common_glyphs() {
    for (char32_t character = ' '; character < 0x7F; ++character) {
        want(character);
    }
    for (const char32_t character : common_signs) {
        want(character);
    }
}

void Font::want(char32_t character) {
    if (character >= ' ' && !wanted_.GetBit(character)) {
        wanted_.SetBit(character);
        stale_ = true;
        rare_ = rare_ || !is_common(character);
    }
}

bool Font::build() {
    if (!stale_) {
        return false;
    }
    // The stand-in for what no font has.
    want('?');
    stale_ = false;
    ImVector<ImWchar> ranges;
    wanted_.BuildRanges(&ranges);

    const std::string_view file =
        embedded_file(weight_ == Weight::bold ? "Inter-SemiBold.otf" : "Inter-Regular.otf");
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
    atlas_ = std::make_unique<ImFontAtlas>();
    atlas_->FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
    atlas_->Flags =
        ImFontAtlasFlags_NoPowerOfTwoHeight | ImFontAtlasFlags_NoMouseCursors | ImFontAtlasFlags_NoBakedLines;
    face_ = atlas_->AddFontFromMemoryTTF(const_cast<char*>(file.data()), static_cast<int>(file.size()),
                                         line_height(), &config, ranges.Data);
    // The atlas reads these ranges when it is built.
    const auto borrowed = borrowed_ranges(ranges);
    for (const auto& [font, its_ranges] : borrowed) {
        ImFontConfig merged;
        merged.MergeMode = true;
        merged.FontNo = font->index;
        merged.FontBuilderFlags = config.FontBuilderFlags;
        atlas_->AddFontFromMemoryTTF(
            font->file.data(), static_cast<int>(font->file.size()),
            std::round(line_height() * font->line_height_in_ems / line_height_in_ems), &merged,
            its_ranges.data());
        // Said only now, since the atlas copies a file that it does not own, and these have many megabytes.
        atlas_->ConfigData.back().FontDataOwnedByAtlas = false;
    }
    texture_ = upload(*atlas_);
    // The atlas has its own copy of the font file.
    atlas_->ClearInputData();
    return true;
}

Font& Fonts::get(Weight weight, float pixels) {
    const int line_height = static_cast<int>(std::lround(pixels * line_height_in_ems));
    return fonts_.try_emplace({weight, line_height}, weight, line_height).first->second;
}

bool Fonts::build() {
    bool built = false;
    for (auto& entry : fonts_) {
        built = entry.second.build() || built;
    }
    return built;
}

void Fonts::forget_rare_glyphs() {
    std::erase_if(fonts_, [](const auto& entry) { return entry.second.has_rare_glyphs(); });
}

std::unique_ptr<platform::Texture> upload(ImFontAtlas& atlas) {
    unsigned char* pixels = nullptr;
    platform::Size size;
    atlas.GetTexDataAsAlpha8(&pixels, &size.width, &size.height);
    auto texture = std::make_unique<platform::Texture>(size, pixels);
    atlas.SetTexID(texture->id());
    atlas.ClearTexData();
    return texture;
}

}  // namespace aza::kiosk
