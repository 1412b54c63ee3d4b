#include "kinds/affine/chaos/jobs.h"

#include "render/floats.h"

enum { MIN_SLICE = 1 << 22, FIRST_SLICE = 1 << 24 };

int batches_allot(const Batches *batches, SampleAllotment *allotment, double expected) {
    int count =
        batches_round(batches, expected + clamp(allotment->error, -expected / 4, expected / 4));
    allotment->error += expected - count;
    allotment->total += count;
    return count;
}

void jobs_add(JobList *jobs, const Leaf *leaf, const View *view, Batches *batches, Splat splat,
              Random *random) {
    const Box *box = &leaf->footprint.box;
    Affine map = leaf_to_pixels(leaf, view);
    SplatJob job = {.value = splat.value,
                    .box = {box->x, box->y, box->width, box->height},
                    .spread = (float)splat.spread};
    rows_store(job.rows, &map);
    int first = batches_request(batches, leaf->piece.state, splat.count, random);
    for (int done = 0; done < splat.count; done += BATCH_CHUNK) {
        job.first = first + done;
        job.per_lane = int_min(splat.count - done, BATCH_CHUNK) / batches->pools.gpu->lanes;
        job.seed = (uint32_t)random_bits(random);
        ARRAY_PUSH(jobs->list, job);
    }
}

/* Expensive jobs come in runs, and a driver may give each of its threads one contiguous part of the
 * list. Shuffling balances the load. */
static void jobs_shuffle(SplatJob *jobs, int count) {
    Random random = {0};
    for (int i = count - 1; i > 0; i--) {
        int other = random_below(&random, i + 1);
        SplatJob swap = jobs[i];
        jobs[i] = jobs[other];
        jobs[other] = swap;
    }
}

void jobs_select_shard(JobList *jobs, ShardStride *stride) {
    if (stride->count < 2)
        return;
    int kept = 0;
    for (; stride->skip < jobs->list.count; stride->skip += stride->count)
        jobs->list.items[kept++] = jobs->list.items[stride->skip];
    stride->skip -= jobs->list.count;
    jobs->list.count = kept;
}

void jobs_upload(JobList *jobs, Gpu *gpu) {
    int count = jobs->list.count;
    if (!count)
        return;
    /* A solid is cheapest front to back, and a GPU balances its own load. */
    if (!jobs->code.span && (gpu->software || !gpu_is_live(gpu)))
        jobs_shuffle(jobs->list.items, count);
    buffer_upload(gpu, &jobs->table, GL_RGBA32UI, jobs->list.items,
                  sizeof(SplatJob) * (size_t)count);
}

void jobs_dispatch(JobList *jobs, const View *view, Batches *batches, Pass pass) {
    Gpu *gpu = batches->pools.gpu;
    int count = jobs->list.count;
    if (!count)
        return;
    SplatPass splat = {.code = jobs->code,
                       .pixel = (float)(1 / view->scale),
                       .width = view->window.width,
                       .near = (float)double_max(view->near, view->clip),
                       .blur = (float)(view->aperture * view->scale)};
    pass.parameters = &splat;
    pass.parameter_bytes = sizeof splat;
    pass.textures[0] = &jobs->table;
    pass.textures[1] = &batches->walkers;
    if (gpu_is_live(gpu) && !gpu->software) { /* the governor keeps the work short */
        pass_run(gpu, &pass, &splat.first_job, count);
        return;
    }
    if (jobs->slicer.amount == 0)
        jobs->slicer.amount = FIRST_SLICE;
    gpu_program(gpu, pass.program); /* compiling must not count as the first slice's time */
    slicer_begin(&jobs->slicer);
    while (splat.first_job < count && !gpu->failed) {
        double samples = 0;
        int end = splat.first_job;
        while (end < count && samples < double_max(jobs->slicer.amount, MIN_SLICE))
            samples += jobs->list.items[end++].per_lane * gpu->lanes;
        pass_run(gpu, &pass, &splat.first_job, end);
        if (end < count)
            slicer_pace(&jobs->slicer, gpu, samples);
    }
}

void jobs_run(JobList *jobs, const View *view, Batches *batches, Pass pass) {
    jobs_upload(jobs, batches->pools.gpu);
    jobs_dispatch(jobs, view, batches, pass);
    jobs->list.count = 0;
}

void jobs_free(JobList *jobs) {
    ARRAY_FREE(jobs->list);
    resource_free(&jobs->table);
}
