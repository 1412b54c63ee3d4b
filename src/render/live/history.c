#include "render/live/history.h"

#include "gpu/pass.h"
#include "render/floats.h"

enum { PROGRAM_UPSAMPLE, PROGRAM_UPSAMPLE_DEPTH, PROGRAM_FADE };
const Program history_programs[] = {
    [PROGRAM_UPSAMPLE] = {"upsample", "upsample.comp"},
    [PROGRAM_UPSAMPLE_DEPTH] = {"upsample-depth", "upsample.comp", "DEPTH"},
    [PROGRAM_FADE] = {"fade", "fade.comp"},
    {0}};

/* For frames without noise; see UpsamplePass. The falloff is by the square of a shown pixel. */
static const float SHARPNESS = 8, FALLOFF = 6;
/* Nothing comes out from behind anything in a flat view, so its history is seldom wrong. Clamping
 * it would erase the thin lines that a frame's samples miss. */
static const float FLAT_CLAMPING = 0.15f;

double history_weight(bool noisy) {
    return noisy ? 0.2 : 0.7;
}

double history_max_upsampling(bool noisy) {
    return noisy ? 1.33 : 2.5;
}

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

/* A pixel at depth z is the point z (x, y, 1) of camera space, or in a flat view (x, y, 0).
 * Dividing by z leaves the shift over the depth. */
static void reprojection_store(Float4 rows[3], const HistoryInput *input, int width, int height) {
    const View *view = input->view;
    Vec3 span = vec(view->width / view->scale, view->height / view->scale, 0);
    Affine from_pixel = {.row = {vec(span.x / width, 0, span.x * (0.5 / width - 0.5)),
                                 vec(0, span.y / height, span.y * (0.5 / height - 0.5)),
                                 vec(0, 0, 1)}};
    Affine to_texture = {.row = {vec(1 / span.x, 0, 0.5), vec(0, 1 / span.y, 0.5), vec(0, 0, 1)}};
    Affine back = affine_identity();
    affine_invert(&input->motion, 3, &back);
    if (!view->camera.perspective) {
        back = affine_flatten(back);
        back.shift.z = 1;
    }
    back = affine_compose(&back, &from_pixel);
    back = affine_compose(&to_texture, &back);
    rows_store(rows, &back);
}

Resource *history_add(History *history, Gpu *gpu, const HistoryInput *input, int width,
                      int height) {
    const View *view = input->view;
    Resource *last = &history->images[history->newest], *next = &history->images[!history->newest];
    double across = (double)view->width / width, upward = (double)view->height / height;
    bool alone = !last->texture || input->weight >= 1,
         sharp = !alone && !input->noisy && !input->changed;
    UpsamplePass pass = {.to_drawn =
                             float4_make(vec(across, upward, across / 2 - 0.5 + input->jitter[0]),
                                         upward / 2 - 0.5 + input->jitter[1]),
                         .sizes = {width, height, view->width, view->height},
                         .sharpness = sharp ? SHARPNESS : 1,
                         .clamping = view->camera.perspective || input->changed ? 1 : FLAT_CLAMPING,
                         .weight = alone ? 1 : (float)input->weight,
                         .falloff = sharp ? (float)(FALLOFF / (across * upward)) : 0};
    reprojection_store(pass.back, input, width, height);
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
