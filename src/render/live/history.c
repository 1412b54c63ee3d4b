#include "render/live/history.h"

#include "gpu/pass.h"
#include "render/floats.h"

enum { PROGRAM_UPSAMPLE, PROGRAM_UPSAMPLE_DEPTH, PROGRAM_FADE };
const Program history_programs[] = {
    [PROGRAM_UPSAMPLE] = {"upsample", "upsample.comp"},
    [PROGRAM_UPSAMPLE_DEPTH] = {"upsample-depth", "upsample.comp", "DEPTH"},
    [PROGRAM_FADE] = {"fade", "fade.comp"},
    {0}};

/* Roberts' plastic sequence covers the pixel evenly over any run of frames. */
void history_jitter(uint64_t number, double jitter[2]) {
    static const double steps[] = {0.7548776662466927, 0.5698402909980532};
    for (int i = 0; i < 2; i++)
        jitter[i] = fmod(0.5 + (double)(number % 4096) * steps[i], 1) - 0.5;
}

/* In perspective a shift of the picture is a slight shear of camera space. */
View view_jittered(const View *view, const double jitter[2]) {
    Affine shift = affine_identity();
    for (int i = 0; i < 2; i++)
        *(view->camera.perspective ? &shift.row[i].z : &shift.shift.at[i]) =
            jitter[i] / view->scale;
    View jittered = *view;
    jittered.camera.frame = affine_compose(&shift, &view->camera.frame);
    return jittered;
}

static float tune(const char *n, double d) {
    return (float)(getenv(n) ? atof(getenv(n)) : d);
}

Resource *history_add(History *history, Gpu *gpu, const HistoryInput *input, int width,
                      int height) {
    const View *view = input->view;
    Resource *last = &history->images[history->newest], *next = &history->images[!history->newest];
    Affine back = affine_identity();
    affine_invert(&input->motion, 3, &back);
    UpsamplePass pass = {
        .span = float4_make(vec(view->width / view->scale, view->height / view->scale, 0), 0),
        .jitter = float4_make(vec(input->jitter[0], input->jitter[1], 0), 0),
        .tune = {{tune("TA", 0.25), tune("TB", 0.5), tune("TC", 1.5), tune("TD", 0.5)}},
        .retention = last->texture ? (float)input->retention : 0,
        .dither = (float)fmod((double)(input->number % 4096) * 0.6180339887498949, 1),
        .perspective = view->camera.perspective};
    rows_store(pass.back, &back);
    image_reserve(gpu, next, GL_RGBA8, width, height);
    pass_cover(gpu,
               &(Pass){&history_programs[input->depth ? PROGRAM_UPSAMPLE_DEPTH : PROGRAM_UPSAMPLE],
                       PASS_PARAMETERS(pass), .textures = {last->texture ? last : input->picture},
                       .images = {next}, .loads = {NULL, input->picture, input->depth}},
               width, height);
    history->newest = !history->newest;
    return next;
}

Resource *history_fade(History *history, Gpu *gpu, Resource *picture, double weight) {
    Resource *last = &history->images[history->newest], *mixed = &history->images[!history->newest];
    if (weight == 0 || !last->texture)
        return picture;
    FadePass pass = {(float)weight};
    image_reserve(gpu, mixed, GL_RGBA8, picture->width, picture->height);
    pass_cover(gpu,
               &(Pass){&history_programs[PROGRAM_FADE], PASS_PARAMETERS(pass), .textures = {last},
                       .images = {mixed}, .loads = {NULL, picture}},
               picture->width, picture->height);
    return mixed;
}

void history_replace(History *history, Gpu *gpu, Resource *picture) {
    Resource *next = &history->images[!history->newest];
    if (picture != next) {
        image_reserve(gpu, next, GL_RGBA8, picture->width, picture->height);
        image_copy(gpu, picture, next);
    }
    history->newest = !history->newest;
}

void history_free(History *history) {
    resource_free(&history->images[0]);
    resource_free(&history->images[1]);
}
