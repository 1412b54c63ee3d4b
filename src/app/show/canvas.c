#include "app/show/canvas.h"

#include "base/encoding.h"
#include "base/text.h"
#include "base/vector.h"
#include "gpu/pass.h"

#include <cglm/cam.h>
#include <string.h>

const Program canvas_programs[] = {{"overlay", "overlay.glsl", .draws = true}, {0}};

enum { ELLIPSIS = 0x2026, REPLACEMENT = 0xfffd };

static const double PANEL_RADIUS = 10;

void canvas_open(Canvas *canvas) {
    *canvas = (Canvas){.font = font_new()};
}

void canvas_close(Canvas *canvas) {
    font_free(canvas->font);
    ARRAY_FREE(canvas->quads);
    resource_free(&canvas->buffer);
}

void canvas_begin(Canvas *canvas, int width, int height, double scale) {
    canvas->width = width / scale;
    canvas->height = height / scale;
    canvas->scale = scale;
    canvas->quads.count = 0;
    if (canvas->font)
        font_tidy(canvas->font);
}

void canvas_draw(Canvas *canvas, Gpu *gpu) {
    if (!canvas->font || !canvas->quads.count)
        return;
    mat4 projection;
    glm_ortho(0, (float)(canvas->width * canvas->scale), (float)(canvas->height * canvas->scale), 0,
              -1, 1, projection);
    buffer_upload(gpu, &canvas->buffer, GL_RGBA32UI, canvas->quads.items,
                  (size_t)canvas->quads.count * sizeof(OverlayQuad));
    Pass pass = {canvas_programs, PASS_PARAMETERS(projection),
                 .textures = {&canvas->buffer, font_atlas(canvas->font, gpu)}};
    if (!pass_bind(gpu, &pass))
        return;
    glEnable(GL_BLEND);
    glDrawArrays(GL_TRIANGLES, 0, 6 * canvas->quads.count);
    glDisable(GL_BLEND);
}

static float pixels(const Canvas *canvas, double points) {
    return (float)round(points * canvas->scale);
}

static void box_add(Canvas *canvas, OverlayRect area, double radius, float line,
                    OverlayColor color) {
    ARRAY_PUSH(canvas->quads, (OverlayQuad){pixels(canvas, area.x), pixels(canvas, area.y),
                                            pixels(canvas, area.width), pixels(canvas, area.height),
                                            -1, -1, (float)(radius * canvas->scale), line, color});
}

void canvas_box(Canvas *canvas, OverlayRect area, double radius, OverlayColor color) {
    box_add(canvas, area, radius, 0, color);
}

void canvas_panel(Canvas *canvas, OverlayRect area, double opacity) {
    box_add(canvas, area, PANEL_RADIUS, 0, (OverlayColor){0.055f, 0.065f, 0.095f, (float)opacity});
    box_add(canvas, area, PANEL_RADIUS, fmaxf(pixels(canvas, 1), 1),
            (OverlayColor){1, 1, 1, (float)(0.15 * opacity)});
}

static Glyph glyph_find(Canvas *canvas, const TextStyle *style, uint32_t code) {
    int size = int_max((int)pixels(canvas, style->size), 1);
    return canvas->font ? font_glyph(canvas->font, style->face, size, code < ' ' ? ' ' : code)
                        : (Glyph){0};
}

/* Steps over one character, or one byte that is none. */
static Glyph glyph_next(Canvas *canvas, const TextStyle *style, const char **text) {
    uint32_t code;
    size_t length = utf8_read(*text, *text + strnlen(*text, 4), &code);
    *text += length ? length : 1;
    return glyph_find(canvas, style, length ? code : REPLACEMENT);
}

static bool line_ends(const char *text) {
    return !*text || *text == '\n';
}

double canvas_measure(Canvas *canvas, const TextStyle *style, const char *text) {
    double width = 0;
    while (!line_ends(text))
        width += glyph_next(canvas, style, &text).advance;
    return width / canvas->scale;
}

double canvas_text(Canvas *canvas, const TextStyle *style, double x, double baseline,
                   double max_width, const char *text) {
    Glyph ellipsis = glyph_find(canvas, style, ELLIPSIS);
    bool fits = canvas_measure(canvas, style, text) <= max_width + 1e-6;
    double used = 0;
    for (bool cut = false; !line_ends(text) && !cut;) {
        Glyph glyph = glyph_next(canvas, style, &text);
        cut = !fits && used + glyph.advance + ellipsis.advance > max_width * canvas->scale;
        glyph = cut ? ellipsis : glyph;
        if (glyph.width)
            ARRAY_PUSH(canvas->quads,
                       (OverlayQuad){pixels(canvas, x) + (float)round(used + glyph.left),
                                     pixels(canvas, baseline) - (float)glyph.top,
                                     (float)glyph.width, (float)glyph.height, (float)glyph.x,
                                     (float)glyph.y, .color = style->color});
        used += glyph.advance;
    }
    return used / canvas->scale;
}

char *canvas_wrap(Canvas *canvas, const TextStyle *style, double max_width, const char *text) {
    Text wrapped = {0};
    text_add(&wrapped, "", 0);
    while (*text) {
        const char *end = text, *space = NULL;
        for (double used = 0; !line_ends(end);) {
            const char *next = end;
            space = *end == ' ' ? end : space;
            used += glyph_next(canvas, style, &next).advance;
            if (used > max_width * canvas->scale && end > text) {
                end = space ? space : end;
                break;
            }
            end = next;
        }
        text_add(&wrapped, text, (size_t)(end - text));
        text = end + (*end == ' ' || *end == '\n');
        text_add(&wrapped, "\n", *text != '\0');
    }
    return wrapped.bytes;
}
