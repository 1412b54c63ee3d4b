/* ImGui's atlas, filled with glyphs of the system's fonts as they are needed. So text in any script
 * is set as the rest of Frond sets it. */
#include "app/ui/internal.h"

extern "C" {
#include "render/font_library.h"
}

#include <set>
#include <vector>

namespace {

const char *const FAMILIES[] = {"sans-serif", "sans-serif:bold", "monospace"};

const struct {
    int family;
    double size;
} FONTS[UI_FONT_COUNT] = {{0, 13}, {0, 11}, {1, 12}, {1, 15}, {2, 12.5}, {0, 22}};

const double LINE_HEIGHT = 1.32, BASELINE = 1.0; /* in ems */
const size_t MAX_CHARACTERS = 3000;

FontLibrary *library;
std::set<ImWchar> characters;
ImFont *fonts[UI_FONT_COUNT];
double built_scale;
size_t built_count;

struct PlacedGlyph {
    int rect;
    std::vector<unsigned char> coverage;
};

void glyphs_add(ImFontAtlas *atlas, int which, std::vector<PlacedGlyph> *placed) {
    double em = std::fmax(ui::pixels(FONTS[which].size), 2);
    for (ImWchar code : characters) {
        GlyphBitmap bitmap = glyph_rasterize(library, {FONTS[which].family, em, true, 0}, code);
        int width = ImMax(bitmap.width, 1), height = ImMax(bitmap.height, 1);
        ImVec2 offset(static_cast<float>(bitmap.left),
                      static_cast<float>(std::round(BASELINE * em) - bitmap.top));
        PlacedGlyph glyph = {
            atlas->AddCustomRectFontGlyph(fonts[which], code, width, height,
                                          static_cast<float>(bitmap.advance), offset),
            std::vector<unsigned char>(static_cast<size_t>(width) * static_cast<size_t>(height))};
        for (int y = 0; y < bitmap.height && bitmap.width; y++)
            memcpy(glyph.coverage.data() + y * width, bitmap.coverage + y * bitmap.pitch,
                   static_cast<size_t>(width));
        placed->push_back(std::move(glyph));
    }
}

/* Blending is in sRGB, which thins light text on a dark background; the power makes up for it. */
void glyphs_paint(ImFontAtlas *atlas, const std::vector<PlacedGlyph> &placed) {
    unsigned char *alpha, levels[256];
    int width, height;
    atlas->GetTexDataAsAlpha8(&alpha, &width, &height);
    for (int i = 0; i < 256; i++)
        levels[i] = static_cast<unsigned char>(std::lround(255 * std::pow(i / 255.0, 0.8)));
    for (const PlacedGlyph &glyph : placed) {
        const ImFontAtlasCustomRect *rect = atlas->GetCustomRectByIndex(glyph.rect);
        for (int i = 0; i < rect->Width * rect->Height; i++)
            alpha[(rect->Y + i / rect->Width) * width + rect->X + i % rect->Width] =
                levels[glyph.coverage[static_cast<size_t>(i)]];
    }
}

} // namespace

bool ui::fonts_open() {
    library = font_library_new(FAMILIES, IM_ARRAYSIZE(FAMILIES));
    for (ImWchar code = ' '; code <= '~'; code++)
        characters.insert(code);
    shown("…×–−←↑↓→•");
    built_scale = 0;
    return library != nullptr;
}

void ui::fonts_close() {
    font_library_free(library);
    characters.clear();
}

void ui::fonts_update(UiOutput *output) {
    if (built_scale == ui_scale() && built_count == characters.size())
        return;
    built_scale = ui_scale();
    built_count = characters.size();
    ImFontAtlas *atlas = ImGui::GetIO().Fonts;
    atlas->Clear();
    atlas->Flags = ImFontAtlasFlags_NoMouseCursors | ImFontAtlasFlags_NoPowerOfTwoHeight;
    atlas->TexDesiredWidth = ui_scale() > 1 || characters.size() > 500 ? 2048 : 512;
    std::vector<PlacedGlyph> placed;
    for (int i = 0; i < UI_FONT_COUNT; i++) {
        static const ImWchar least[] = {'.', '.', '?', '?', 0};
        ImFontConfig config;
        config.SizePixels = std::fmax(pixels(FONTS[i].size * (library ? LINE_HEIGHT : 1)), 3.0f);
        config.GlyphRanges = library ? least : nullptr;
        fonts[i] = atlas->AddFontDefault(&config);
        if (library)
            glyphs_add(atlas, i, &placed);
    }
    glyphs_paint(atlas, placed);
    unsigned char *rgba;
    atlas->GetTexDataAsRGBA32(&rgba, &output->atlas_width, &output->atlas_height);
    output->atlas = rgba;
    output->atlas_version++;
}

ImFont *ui::font(UiFont which) {
    return fonts[which];
}

const char *ui::shown(const char *text) {
    for (const char *at = text; *at;) {
        unsigned code = 0;
        at += static_cast<signed char>(*at) > 0 ? 1
                                                : ImMax(ImTextCharFromUtf8(&code, at, nullptr), 1);
        if (code >= 0xa0 && code < 0xffff && characters.size() < MAX_CHARACTERS)
            characters.insert(static_cast<ImWchar>(code));
    }
    return text;
}
