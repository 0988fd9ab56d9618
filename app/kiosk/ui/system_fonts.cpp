#include "app/kiosk/ui/system_fonts.hpp"

#include <fcntl.h>
#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include FT_FREETYPE_H

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <optional>

#include "app/kiosk/text/embedded.hpp"
#include "app/kiosk/text/utf8.hpp"
#include "core/base/descriptor.hpp"

namespace aza::kiosk {
namespace {

/// The blocks that need neither shaping nor reordering. ImGui's characters end at U+FFFF.
constexpr std::array<std::pair<char32_t, char32_t>, 11> unshaped_blocks{{
    {0x0080, 0x058F},  // Latin, Greek, Cyrillic, Armenian
    {0x10A0, 0x10FF},  // Georgian
    {0x1200, 0x167F},  // Ethiopic, Cherokee, Canadian syllabics
    {0x1C80, 0x1CBF},  // more Cyrillic and Georgian
    {0x1D00, 0x2DDF},  // more of those, punctuation, symbols, Tifinagh
    {0x2E80, 0xA7FF},  // Chinese, Japanese, Yi, Vai
    {0xAB00, 0xABBF},  // more Ethiopic, Latin and Cherokee
    {0xAC00, 0xD7A3},  // Hangul syllables
    {0xF900, 0xFB17},  // more Chinese, ligatures
    {0xFE30, 0xFE6F},  // East Asian punctuation
    {0xFF00, 0xFFEF},  // full and half widths
}};

bool needs_no_shaping(char32_t character) {
    const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(character));
    return category != UTF8PROC_CATEGORY_MN && category != UTF8PROC_CATEGORY_MC &&
           category != UTF8PROC_CATEGORY_ME &&
           std::any_of(unshaped_blocks.begin(), unshaped_blocks.end(), [&](const auto& block) {
               return character >= block.first && character <= block.second;
           });
}

using FontLibrary = std::unique_ptr<FT_LibraryRec_, decltype(&FT_Done_FreeType)>;
using FontFace = std::unique_ptr<FT_FaceRec_, decltype(&FT_Done_Face)>;

FontFace open_face(std::string_view file, int index) {
    static const FontLibrary library = [] {
        FT_Library opened = nullptr;
        FT_Init_FreeType(&opened);
        return FontLibrary(opened, FT_Done_FreeType);
    }();
    FT_Face face = nullptr;
    FT_New_Memory_Face(library.get(), reinterpret_cast<const FT_Byte*>(file.data()),
                       static_cast<FT_Long>(file.size()), index, &face);
    return {face, FT_Done_Face};
}

bool inter_has(char32_t character) {
    // Spares the four languages the opening of the font.
    if (character <= U'ÿ' || std::u32string_view(U"œ’–…").find(character) != std::u32string_view::npos) {
        return true;
    }
    static const FontFace inter = open_face(embedded_file("Inter-Regular.otf"), 0);
    return character <= 0xFFFF && FT_Get_Char_Index(inter.get(), character) != 0;
}

std::optional<SystemFont> map_font(const FcPattern* pattern) {
    FcChar8* path = nullptr;
    SystemFont font;
    if (FcPatternGetString(pattern, FC_FILE, 0, &path) != FcResultMatch) {
        return std::nullopt;
    }
    FcPatternGetInteger(pattern, FC_INDEX, 0, &font.index);
    const Descriptor file(open(reinterpret_cast<const char*>(path), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (!file || fstat(file.get(), &status) != 0) {
        return std::nullopt;
    }
    const auto size = static_cast<std::size_t>(status.st_size);
    void* memory = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
    if (memory == MAP_FAILED) {
        return std::nullopt;
    }
    font.file = {static_cast<char*>(memory), size};
    if (const FontFace face = open_face({font.file.data(), size}, font.index);
        face && FT_IS_SCALABLE(face) && !FT_HAS_COLOR(face) && face->ascender > face->descender &&
        FT_Select_Charmap(face.get(), FT_ENCODING_UNICODE) == 0) {
        font.line_height_in_ems =
            static_cast<float>(face->ascender - face->descender) / static_cast<float>(face->units_per_EM);
        return font;
    }
    munmap(memory, size);
    return std::nullopt;
}

/// The system's fonts, the best stand-in for a sans-serif first.
std::span<FcPattern* const> installed_fonts() {
    static const FcFontSet* const fonts = [] {
        FcPattern* wanted = FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif:scalable:color=false"));
        FcConfigSubstitute(nullptr, wanted, FcMatchPattern);
        FcDefaultSubstitute(wanted);
        FcResult result = FcResultMatch;
        const FcFontSet* sorted = FcFontSort(nullptr, wanted, FcTrue, nullptr, &result);
        FcPatternDestroy(wanted);
        return sorted;
    }();
    return fonts == nullptr
               ? std::span<FcPattern* const>()
               : std::span<FcPattern* const>(fonts->fonts, static_cast<std::size_t>(fonts->nfont));
}

}  // namespace

const SystemFont* system_font_for(char32_t character) {
    if (inter_has(character) || !needs_no_shaping(character)) {
        return nullptr;
    }
    // Kept by font and not by character, since a character may come from a password that was shown.
    static std::map<const FcPattern*, std::optional<SystemFont>> mapped;
    for (const FcPattern* pattern : installed_fonts()) {
        FcCharSet* characters = nullptr;
        if (FcPatternGetCharSet(pattern, FC_CHARSET, 0, &characters) != FcResultMatch ||
            FcCharSetHasChar(characters, character) == FcFalse) {
            continue;
        }
        const auto [entry, is_new] = mapped.try_emplace(pattern);
        std::optional<SystemFont>& font = entry->second;
        if (is_new) {
            font = map_font(pattern);
        }
        if (font) {
            return &*font;
        }
    }
    return nullptr;
}

bool can_draw(std::string_view text) {
    for (std::size_t position = 0; position < text.size(); position = next_character(text, position)) {
        const char32_t character = character_at(text, position);
        if (!inter_has(character) && system_font_for(character) == nullptr) {
            return false;
        }
    }
    return true;
}

}  // namespace aza::kiosk
