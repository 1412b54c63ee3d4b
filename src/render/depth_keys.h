/* Keys: one integer a pixel, with a depth above the number of a colour. See shaders/keys.glsl. */
#pragma once

#include "base/table.h"
#include "gpu/programs.h"
#include "gpu/readback.h"
#include "layouts.h"
#include "render/method.h"
#include "render/occlusion.h"

/* A key has room only for a colour's number. Zero is the empty set of colours. */
typedef struct {
    Table numbers;
    ARRAY(Float4) roots; /* the square root of each colour, and its material_alpha */
    bool several_materials;
} KeyColors;

/* How the images that are lit hold a pixel's material. */
static inline double material_alpha(int material) {
    return 1 - material / 255.0;
}

uint32_t key_color_number(KeyColors *colors, Vec3 color, int material);
void key_colors_free(KeyColors *colors);

/* For the view's range of depths. */
DepthCode depth_code(const View *view, Purpose purpose);

/* Reads back into the occlusion grid the farthest depth that the keys hold in each of its cells. */
void keys_read_occlusion(Gpu *gpu, Resource *keys, DepthCode code, const Box *window,
                         Resource *scratch, Occlusion *occlusion);

/* The same in two steps, for a live frame. The second is false until the depths have arrived, and
 * the grid must keep its size until then. */
void keys_request_occlusion(Gpu *gpu, Resource *keys, DepthCode code, const Box *window,
                            Resource *scratch, const Occlusion *occlusion, Readback *readback);
bool keys_take_occlusion(Gpu *gpu, Readback *readback, Occlusion *occlusion);

enum { PROGRAM_KEYS_FARTHEST, PROGRAM_KEYS_UNPACK };
extern const Program key_programs[];
