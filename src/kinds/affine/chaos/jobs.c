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

static SplatJob job_make(const Leaf *leaf, const View *view, Splat splat) {
    const Box *box = &leaf->footprint.box;
    Affine map = leaf_to_pixels(leaf, view);
    SplatJob job = {.value = splat.value,
                    .box = {box->x, box->y, box->width, box->height},
                    .spread = (float)splat.spread};
    rows_store(job.rows, &map);
    return job;
}

static void job_push(JobList *jobs, SplatJob job, int first, int per_lane, Random *random) {
    job.first = first;
    job.per_lane = per_lane;
    job.seed = (uint32_t)random_bits(random);
    ARRAY_PUSH(jobs->list, job);
}

void jobs_add(JobList *jobs, const Leaf *leaf, const View *view, Batches *batches, Splat splat,
              Random *random) {
    SplatJob job = job_make(leaf, view, splat);
    int first = batches_request(batches, leaf->piece.state, splat.count, random);
    for (int done = 0; done < splat.count; done += BATCH_CHUNK)
        job_push(jobs, job, first + done,
                 int_min(splat.count - done, BATCH_CHUNK) / batches->pools.gpu->lanes, random);
}

void jobs_add_points(JobList *jobs, const Leaf *leaf, const View *view, const Gpu *gpu, int first,
                     Splat splat, Random *random) {
    job_push(jobs, job_make(leaf, view, splat), first, splat.count / gpu->lanes, random);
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

void jobs_dispatch(JobList *jobs, Gpu *gpu, const View *view, Resource *points, Pass pass) {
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
    pass.textures[1] = points;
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

void jobs_run(JobList *jobs, Gpu *gpu, const View *view, Resource *points, Pass pass) {
    jobs_upload(jobs, gpu);
    jobs_dispatch(jobs, gpu, view, points, pass);
    jobs->list.count = 0;
}

void jobs_free(JobList *jobs) {
    ARRAY_FREE(jobs->list);
    resource_free(&jobs->table);
}
