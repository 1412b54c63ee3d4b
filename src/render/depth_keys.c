#include "render/depth_keys.h"

#include "gpu/pass.h"
#include "render/floats.h"

#include <string.h>

const Program key_programs[] = {
    [PROGRAM_KEYS_FARTHEST] = {"keys-farthest", "keys.glsl keys.comp", "FARTHEST"},
    [PROGRAM_KEYS_UNPACK] = {"keys-unpack", "keys.glsl keys.comp"},
    {0}};

enum { FINE_COLORS = KEY_COLORS - 1024 }; /* the rest are kept for a coarse cube of colours */

uint32_t key_color_number(KeyColors *colors, Vec3 color, int material) {
    bool fine = colors->roots.count < FINE_COLORS;
    Vec3 root = vec(sqrt(color.x), sqrt(color.y), sqrt(color.z));
    colors->several_materials |= material > 0;
    int levels = fine ? 96 : colors->several_materials ? 4 : 9;
    uint64_t key = 2 * (uint64_t)material + fine;
    for (int i = 0; i < 3; i++)
        key = key << 8 | (uint64_t)(root.at[i] * levels + 0.5);
    int *number = table_at(&colors->numbers, hash_mix(key));
    if (!*number) {
        if (colors->roots.count < KEY_COLORS)
            ARRAY_PUSH(colors->roots, float4_make(root, material_alpha(material)));
        *number = colors->roots.count;
    }
    return (uint32_t)*number - 1;
}

void key_colors_free(KeyColors *colors) {
    table_free(&colors->numbers);
    ARRAY_FREE(colors->roots);
}

/* Positive floats are ordered as their bits are, so a range of depths is a range of integers. It is
 * shifted to fit above the colour. The linear channel has no colour, and keeps all of its bits. */
DepthCode depth_code(const View *view, Purpose purpose) {
    DepthCode code = {.base = float_bits(view->near),
                      .color_bits = purpose == PURPOSE_PICTURE ? KEY_COLOR_BITS : 0};
    code.span = float_bits(view->far) - code.base;
    while ((uint64_t)(code.span >> code.shift) + 1 >= UINT64_C(1) << (32 - code.color_bits))
        code.shift++;
    return code;
}

/* Returns how many bytes of `scratch` it fills. */
static size_t keys_find_farthest(Gpu *gpu, Resource *keys, DepthCode code, const Box *window,
                                 Resource *scratch, const Occlusion *occlusion) {
    size_t bytes = sizeof(float) * (size_t)occlusion->columns * (size_t)occlusion->rows;
    KeysPass pass = {code, window->width, window->height, occlusion->cell};
    buffer_reserve(gpu, scratch, GL_NONE, bytes);
    pass_cover(gpu,
               &(Pass){&key_programs[PROGRAM_KEYS_FARTHEST], PASS_PARAMETERS(pass),
                       .textures = {keys}, .storage = {scratch}},
               occlusion->columns, occlusion->rows);
    return bytes;
}

void keys_read_occlusion(Gpu *gpu, Resource *keys, DepthCode code, const Box *window,
                         Resource *scratch, Occlusion *occlusion) {
    size_t bytes = keys_find_farthest(gpu, keys, code, window, scratch, occlusion);
    buffer_read(gpu, scratch, occlusion->far, bytes);
}

void keys_request_occlusion(Gpu *gpu, Resource *keys, DepthCode code, const Box *window,
                            Resource *scratch, const Occlusion *occlusion, Readback *readback) {
    size_t bytes = keys_find_farthest(gpu, keys, code, window, scratch, occlusion);
    readback_start(gpu, readback, scratch, bytes);
}

bool keys_take_occlusion(Gpu *gpu, Readback *readback, Occlusion *occlusion) {
    if (!readback_take(gpu, readback, occlusion->far))
        return false;
    /* No key has a depth of 0, which a device that drew nothing gives. It must not hide anything.
     */
    for (int i = 0; i < occlusion->columns * occlusion->rows; i++)
        occlusion->far[i] = occlusion->far[i] > 0 ? occlusion->far[i] : INFINITY;
    return true;
}
