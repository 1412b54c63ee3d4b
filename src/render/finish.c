#include "render/finish.h"

#include "gpu/pass.h"
#include "render/floats.h"

enum { PROGRAM_BLOOM_GATHER, PROGRAM_BLOOM_BLUR, PROGRAM_FINISH_8, PROGRAM_FINISH_16 };
const Program finish_programs[] = {
    [PROGRAM_BLOOM_GATHER] = {"bloom-gather", "bloom.comp", "GATHER"},
    [PROGRAM_BLOOM_BLUR] = {"bloom-blur", "bloom.comp"},
    [PROGRAM_FINISH_8] = {"finish-8", "finish.comp"},
    [PROGRAM_FINISH_16] = {"finish-16", "finish.comp", "SIXTEEN_BITS"},
    {0}};

enum { BLOOM_SIDE = 128 };

static const double BLOOM_STRENGTH = 0.08, FILMIC_BLOOM_FLOOR = 1;

void finish_bloom(Finish *finish, Gpu *gpu, Resource *picture, const Look *look) {
    double shrink = (double)BLOOM_SIDE / int_max(picture->width, picture->height);
    int width = (int)ceil(picture->width * shrink), height = (int)ceil(picture->height * shrink);
    Resource *bloom = finish->bloom;
    image_reserve(gpu, &bloom[0], GL_RGBA16F, width, height);
    image_reserve(gpu, &bloom[1], GL_RGBA16F, width, height);
    const Vec3 steps[] = {vec(0.25 / width, 0.25 / height, look->filmic ? FILMIC_BLOOM_FLOOR : 0),
                          vec(1.0 / width, 0, 0), vec(0, 1.0 / height, 0)};
    for (int i = 0; i < COUNT_OF(steps); i++) {
        BloomPass pass = {float4_make(steps[i], 0)};
        pass_cover(gpu,
                   &(Pass){i ? &finish_programs[PROGRAM_BLOOM_BLUR]
                             : &finish_programs[PROGRAM_BLOOM_GATHER],
                           PASS_PARAMETERS(pass), .textures = {i ? &bloom[(i + 1) % 2] : picture},
                           .images = {&bloom[i % 2]}},
                   width, height);
    }
}

void finish_encode(Finish *finish, Gpu *gpu, Resource *picture, const Look *look, const View *view,
                   int bits) {
    const Box *window = &view->window;
    bool glowing = look->bloom > 0 && finish->bloom[0].texture;
    FinishPass pass = {
        .background = float4_make(vec_scale(look->background, look->opacity), look->opacity),
        .window = float4_make(vec((double)window->x / view->width, (double)window->y / view->height,
                                  (double)window->width / view->width),
                              (double)window->height / view->height),
        .corner = {window->x, window->y},
        .bloom = glowing ? (float)(BLOOM_STRENGTH * look->bloom) : 0,
        .filmic = look->filmic};
    image_reserve(gpu, &finish->output, bits == 16 ? GL_RGBA16 : GL_RGBA8, window->width,
                  window->height);
    pass_cover(gpu,
               &(Pass){bits == 16 ? &finish_programs[PROGRAM_FINISH_16]
                                  : &finish_programs[PROGRAM_FINISH_8],
                       PASS_PARAMETERS(pass), .textures = {glowing ? &finish->bloom[0] : picture},
                       .images = {&finish->output}, .loads = {[1] = picture}},
               window->width, window->height);
}

void finish_free(Finish *finish) {
    resource_free(&finish->bloom[0]);
    resource_free(&finish->bloom[1]);
    resource_free(&finish->output);
}
