#include "kinds/affine/chaos/jobs.h"

#include "render/floats.h"

enum { SMALLEST_SLICE = 1 << 22, FIRST_SLICE = 1 << 24 };

int batches_allot(const Batches *batches, Quota *quota, double expected) {
    int count = batches_round(batches, expected + clamp(quota->owed, -expected / 4, expected / 4));
    quota->owed += expected - count;
    quota->given += count;
    return count;
}

void jobs_add(Jobs *jobs, const Leaf *leaf, const View *view, Batches *batches, Splat splat,
              Random *random) {

    const Box *box = &leaf->footprint.box;
    Affine map = leaf_to_pixels(leaf, view);
    Job job = {.value = splat.value,
               .box = {box->x, box->y, box->width, box->height},
               .spread = (float)splat.spread};
    rows_store(job.rows, &map);
    int first = batches_ask(batches, leaf->piece.state, splat.count, random);
    for (int done = 0; done < splat.count; done += BATCH_CHUNK) {
        job.first = first + done;
        job.each = int_min(splat.count - done, BATCH_CHUNK) / batches->pools.gpu->lanes;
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

void jobs_keep(Jobs *jobs, ShardStride *lot) {
    if (lot->count < 2)
        return;
    int kept = 0;
    for (; lot->skip < jobs->list.count; lot->skip += lot->count)
        jobs->list.items[kept++] = jobs->list.items[lot->skip];
    lot->skip -= jobs->list.count;
    jobs->list.count = kept;
}

void jobs_run(Jobs *jobs, const View *view, Batches *batches, Pass pass) {
    Gpu *gpu = batches->pools.gpu;
    int count = jobs->list.count;
    if (!count)
        return;
    if (!jobs->code.span) /* a solid is cheapest front to back */
        jobs_shuffle(jobs->list.items, count);
    buffer_upload(gpu, &jobs->table, GL_RGBA32UI, jobs->list.items, sizeof(Job) * (size_t)count);
    SplatPass splat = {.code = jobs->code,
                       .pixel = (float)(1 / view->scale),
                       .width = view->window.width,
                       .near = (float)double_max(view->near, view->clip),
                       .blur = (float)(view->aperture * view->scale)};
    pass.parameters = &splat;
    pass.parameter_bytes = sizeof splat;
    pass.textures[0] = &jobs->table;
    pass.textures[1] = &batches->walkers;
    if (jobs->slicer.amount == 0)
        jobs->slicer.amount = FIRST_SLICE;
    gpu_program(gpu, pass.program); /* compiling must not count as the first slice's time */
    slicer_begin(&jobs->slicer);
    while (splat.first_job < count && !gpu->failed) {
        double samples = 0;
        int end = splat.first_job;
        while (end < count && samples < double_max(jobs->slicer.amount, SMALLEST_SLICE))
            samples += jobs->list.items[end++].each * gpu->lanes;
        pass_run(gpu, &pass, &splat.first_job, end);
        if (end < count)
            slicer_pace(&jobs->slicer, gpu, samples);
    }
    jobs->list.count = 0;
}

void jobs_free(Jobs *jobs) {
    ARRAY_FREE(jobs->list);
    resource_free(&jobs->table);
}
