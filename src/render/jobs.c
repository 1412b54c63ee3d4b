#include "render/jobs.h"

#include "render/floats.h"

enum { LARGEST_JOB = 1 << 16, FIRST_SLICE = 1 << 23 };

void jobs_add(Jobs *jobs, const Leaf *leaf, const View *view, const Pools *pools, Throw throw,
              Random *random) {
    int count = throw.count;
    const Box *box = &leaf->footprint.box;
    double x = view->width / 2.0 - view->window.x - box->x;
    double y = view->height / 2.0 - view->window.y - box->y;
    Affine to_pixels = affine_scaling(vec(view->scale, view->scale, 1));
    if (view->camera.perspective) {
        to_pixels.row[0].z = x;
        to_pixels.row[1].z = y;
    } else {
        to_pixels.row[2].z = 0;
        to_pixels.shift = vec(x, y, 1);
    }
    Affine map = affine_compose(&to_pixels, &leaf->piece.map);
    double stride = (double)pools->size / count;
    Job job = {.value = throw.value,
               .spread = (float) throw.spread,
               .box = {box->x, box->y, box->width, box->height},
               .pool = leaf->piece.state * pools->size,
               .stride = (float)stride};
    rows_store(job.rows, &map);
    int each = int_ceil_divide(count, int_ceil_divide(count, LARGEST_JOB));
    for (int first = 0; first < count; first += each) {
        job.count = int_min(each, count - first);
        job.start = (float)(first * stride);
        job.seed = (uint32_t)random_bits(random);
        ARRAY_PUSH(jobs->list, job);
    }
}

/* Heavy jobs come in clusters, and a driver may hand each of its threads one stretch of the list.
 */
static void jobs_shuffle(Job *jobs, int count) {
    Random random = {0};
    for (int i = count - 1; i > 0; i--) {
        int other = random_below(&random, i + 1);
        Job swap = jobs[i];
        jobs[i] = jobs[other];
        jobs[other] = swap;
    }
}

void jobs_run(Jobs *jobs, const View *view, Pools *pools, Pass pass) {
    Gpu *gpu = pools->gpu;
    int count = jobs->list.count;
    if (!count)
        return;
    jobs_shuffle(jobs->list.items, count);
    buffer_upload(gpu, &jobs->table, GL_RGBA32UI, jobs->list.items, sizeof(Job) * (size_t)count);
    ThrowPass throw = {.pool_size = pools->size,
                       .width = view->window.width,
                       .near = (float)view->near,
                       .blur = (float)(view->aperture * view->scale)};
    pass.parameters = &throw;
    pass.parameter_bytes = sizeof throw;
    pass.textures[0] = &jobs->table;
    pass.textures[1] = &pools->walkers;
    if (jobs->slicer.amount == 0)
        jobs->slicer.amount = FIRST_SLICE;
    gpu_program(gpu, pass.program); /* compiling must not count as the first slice's time */
    slicer_begin(&jobs->slicer);
    while (throw.first_job < count && !gpu->failed) {
        double samples = 0;
        int end = throw.first_job;
        while (end < count && end - throw.first_job < PASS_MAX_GROUPS &&
               samples < greater(jobs->slicer.amount, 64 * LARGEST_JOB))
            samples += jobs->list.items[end++].count;
        pass_dispatch(gpu, &pass, end - throw.first_job, 1);
        throw.first_job = end;
        if (end < count)
            slicer_pace(&jobs->slicer, gpu, samples);
    }
    jobs->list.count = 0;
}

void jobs_free(Jobs *jobs) {
    ARRAY_FREE(jobs->list);
    resource_free(&jobs->table);
}
