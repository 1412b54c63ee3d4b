#include "engine/job.h"

#include "engine/still/checkpoint.h"
#include "io/ply.h"
#include "kinds/affine/chaos/cloud.h"
#include "kinds/affine/model.h"
#include "kinds/lsystem/export.h"

#include <string.h>

static bool model_render(RenderJob *job, const Model *model, Overrides *asked, Content content,
                         PictureTarget target, Error *error) {
    Scene scene;
    if (!scene_open(&scene, model, &asked->settings, error))
        return false;
    StillRequest request = {&scene,     asked,           content,   target,
                            &job->host, job->checkpoint, job->shard};
    bool drawn = still_draw(&request, &job->stopped, error);
    scene_close(&scene);
    return drawn;
}

static bool still_render(RenderJob *job, Content content, PictureTarget target, Error *error) {
    Overrides asked = job->input->asked; /* shares all, and changes only numbers */
    if (content == CONTENT_VALUES)
        settings_mark(&asked.settings, SETTING_CHANNEL);
    Model older = {0};
    bool drawn =
        checkpoint_adopt_look(job->checkpoint, content, job->input, &asked, &older, error) &&
        model_render(job, older.kind ? &older : &job->input->model, &asked, content, target, error);
    model_free(&older);
    return drawn;
}

bool job_draw_pixels(RenderJob *job, unsigned char *rgba, Error *error) {
    return still_render(job, CONTENT_PICTURE, (PictureTarget){.rgba = rgba}, error);
}

static bool png_render(RenderJob *job, FILE *file, Error *error) {
    return still_render(job, CONTENT_PICTURE, (PictureTarget){file}, error);
}

static bool pfm_render(RenderJob *job, FILE *file, Error *error) {
    return still_render(job, CONTENT_VALUES, (PictureTarget){file}, error);
}

static bool exr_render(RenderJob *job, FILE *file, Error *error) {
    return still_render(job, CONTENT_LINEAR, (PictureTarget){file}, error);
}

/* `contents` has a bit for each. */
static bool layers_render(RenderJob *job, FILE *file, unsigned contents, Error *error) {
    Blocks blocks;
    blocks_start(&blocks, file, "shard");
    job->shard.blocks = &blocks;
    bool made = true;
    for (Content content = 0; content < CONTENT_COUNT && made; content++)
        made =
            !(contents >> content & 1) || still_render(job, content, (PictureTarget){file}, error);
    job->shard.blocks = NULL;
    if (made)
        records_finish(&blocks);
    blocks_close(&blocks);
    return made;
}

static bool png_shard_render(RenderJob *job, FILE *file, Error *error) {
    return layers_render(job, file, 1U << CONTENT_PICTURE, error);
}

static bool pfm_shard_render(RenderJob *job, FILE *file, Error *error) {
    return layers_render(job, file, 1U << CONTENT_VALUES, error);
}

static bool exr_shard_render(RenderJob *job, FILE *file, Error *error) {
    return layers_render(job, file, 1U << CONTENT_LINEAR, error);
}

/* It serves for a .png and a .pfm, unless a channel picks one. */
static bool shard_render(RenderJob *job, FILE *file, Error *error) {
    bool picture = !settings_has(&job->input->asked.settings, SETTING_CHANNEL);
    return layers_render(job, file, (unsigned)picture << CONTENT_PICTURE | 1U << CONTENT_VALUES,
                         error);
}

static void ply_add_point(void *file, Vec3 point, Vec3 color) {
    ply_write_point(file, point, color);
}

static bool cloud_write(const Scene *scene, const StillHost *host, FILE *file, Error *error) {
    if (!model_graph(scene->model))
        return error_set(
            error, "only an affine model can be written as a cloud of points; use .png or .pfm");
    Gpu *gpu = host->device(host->context, error);
    if (!gpu)
        return false;
    int count = (int)scene->settings.points;
    ply_write_header(file, count);
    cloud_visit(gpu, scene, count, scene->settings.seed, ply_add_point, file);
    return gpu_check(gpu, error);
}

static bool ply_render(RenderJob *job, FILE *file, Error *error) {
    Scene scene;
    if (!scene_open(&scene, &job->input->model, &job->input->asked.settings, error))
        return false;
    bool written = cloud_write(&scene, &job->host, file, error);
    scene_close(&scene);
    return written;
}

static bool svg_render(RenderJob *job, FILE *file, Error *error) {
    return lsystem_export_svg(&job->input->model, &job->input->asked.settings, file, error);
}

static bool obj_render(RenderJob *job, FILE *file, Error *error) {
    return lsystem_export_obj(&job->input->model, &job->input->asked.settings, file, error);
}

/* The first that fits a path is taken. */
static const OutputFormat formats[] = {
    {".png", png_render, .checkpoints = true},
    {".pfm", pfm_render, .checkpoints = true},
    {".exr", exr_render, .checkpoints = true},
    {".svg", svg_render},
    {".obj", obj_render},
    {".ply", ply_render},
    {".png.shard", png_shard_render, .shard = true},
    {".pfm.shard", pfm_shard_render, .shard = true},
    {".exr.shard", exr_shard_render, .shard = true},
    {".shard", shard_render, .shard = true},
};

const OutputFormat *output_format_find(const char *path, Error *error) {
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (text_ends_with(path, formats[i].ending) || strcmp(path, "-") == 0)
            return &formats[i];
    Text endings = {0};
    for (int i = 0; !formats[i].shard; i++)
        text_printf(&endings, "%s%s",
                    !i                     ? ""
                    : formats[i + 1].shard ? " or "
                                           : ", ",
                    formats[i].ending);
    error_format(error, "the ending of '%s' names no format; use %s", path, endings.bytes);
    error->usage = true;
    text_free(&endings);
    return NULL;
}
