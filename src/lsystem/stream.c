#include "lsystem/stream.h"

#include "lsystem/frustum.h"

enum { MODULES_PER_POLL = 1 << 14 };

typedef struct {
    int index;
    double marks; /* the number of marks before it */
} OpenBranch;

/* Keeps every `stride`th point, and doubles the stride whenever there are too many. */
typedef struct {
    WordExtent *extent;
    uint64_t seen, stride;
} PointSampler;

static void sampler_add(PointSampler *sampler, Vec3 point) {
    WordExtent *extent = sampler->extent;
    extent->low = sampler->seen ? vec_min(extent->low, point) : point;
    extent->high = sampler->seen ? vec_max(extent->high, point) : point;
    if (sampler->seen++ & (sampler->stride - 1))
        return;
    ARRAY_PUSH(extent->points, point);
    if (extent->points.count == 2 * EXTENT_POINTS) {
        for (size_t i = 0; i < EXTENT_POINTS; i++)
            extent->points.items[i] = extent->points.items[2 * i];
        extent->points.count = EXTENT_POINTS;
        sampler->stride *= 2;
    }
}

static void branch_record(Stream *stream, OpenBranch branch) {
    double size = stream->stats.marks - branch.marks;
    stream->stats.branched |= size > 0;
    stream->sizes.items[branch.index] = (uint8_t)double_min(size, UINT8_MAX);
    if (size >= UINT8_MAX)
        *table_at(&stream->large, hash_mix((uint64_t)branch.index)) = (int)size;
}

static double branch_size(Stream *stream, int index) {
    int size = stream->sizes.items[index];
    return size < UINT8_MAX ? size : *table_at(&stream->large, hash_mix((uint64_t)index));
}

static void stream_measure(Stream *stream, Turtle *turtle, WordExtent *extent) {
    PointSampler sampler = {extent, .stride = 1};
    ARRAY(OpenBranch) open = {0};
    ARRAY_RESERVE(open, 1);
    for (const Module *module; !turtle->fault && (module = derivation_next(&stream->derivation));) {
        stream->symbol_count += module->steps == 0;
        if (!module->leaf) {
            derivation_enter(&stream->derivation);
            continue;
        }
        Event event = turtle_interpret(turtle, module);
        word_stats_record(&stream->stats, turtle, event);
        if (event == EVENT_STROKE) {
            stream->stroke_count++;
            sampler_add(&sampler, turtle->from);
            sampler_add(&sampler, turtle->pose.position);
        } else if (event == EVENT_POLYGON) {
            for (int i = 0; i < turtle->corners.count; i++)
                sampler_add(&sampler, turtle->corners.items[i]);
        } else if (event == EVENT_PUSH) {
            ARRAY_PUSH(open, (OpenBranch){stream->sizes.count, stream->stats.marks});
            ARRAY_PUSH(stream->sizes, 0);
        } else if (event == EVENT_POP) {
            branch_record(stream, open.items[--open.count]);
        }
    }
    ARRAY_FREE(open);
}

bool stream_open(Stream *stream, const Lsystem *system, DeriveRequest request, WordExtent *extent,
                 Error *error) {
    *stream = (Stream){0};
    if (!derivation_open(&stream->derivation, system, request, error))
        return false;
    Turtle turtle;
    turtle_open(&turtle, system);
    stream_measure(stream, &turtle, extent);
    turtle_close(&turtle);
    if (!turtle.fault)
        return true;
    stream_close(stream);
    ARRAY_FREE(extent->points);
    return error_set(error, "at step %d, %s", request.steps, turtle.fault);
}

void stream_close(Stream *stream) {
    derivation_close(&stream->derivation);
    ARRAY_FREE(stream->sizes);
    table_free(&stream->large);
}

typedef struct {
    const Frustum *frustum;
    const Sink *sink;
    double stretch; /* the largest scaling of the frustum's frame */
    double marks, total;
    double branch_end;    /* the marks up to the end of the present branch */
    Stroke pending;       /* absorbs the strokes within a pixel of it; it may be empty */
    double pixel_squared; /* the square of that pixel's side */
} StrokeMerger;

static void merger_flush(StrokeMerger *merger) {
    if (merger->pending.marks > 0 && frustum_overlaps_stroke(merger->frustum, &merger->pending))
        merger->sink->stroke(merger->sink->context, &merger->pending);
    merger->pending.marks = 0;
}

static bool merger_is_near(const StrokeMerger *merger, Vec3 point) {
    Vec3 offset = vec_sub(point, merger->pending.from);
    return vec_dot(offset, offset) < merger->pixel_squared;
}

static void merger_add_stroke(StrokeMerger *merger, const Turtle *turtle) {
    const TurtlePose *pose = &turtle->pose;
    Stroke *pending = &merger->pending;
    Vec3 from = affine_apply(&merger->frustum->frame, turtle->from);
    Vec3 to = affine_apply(&merger->frustum->frame, pose->position);
    double load = merger->branch_end - merger->marks, width = pose->width * merger->stretch;
    if (!(pending->marks > 0 && pending->color == pose->color &&
          merger_is_near(merger, pending->to) && merger_is_near(merger, from) &&
          merger_is_near(merger, to))) {
        merger_flush(merger);
        *pending = (Stroke){from,
                            to,
                            .progress = {merger->marks / merger->total},
                            .color = pose->color,
                            .dot = turtle->system->dots,
                            .on_main_axis = turtle->saved.count == 0};
        double pixel = frustum_pixel_size(merger->frustum, from, 0);
        merger->pixel_squared = pixel * pixel;
    }
    /* The merged stroke takes its end and its load from the stroke with the greatest load, unless
     * that would break a connected line. */
    bool heavier = load > pending->load[0];
    if (heavier || vec_distance(pending->to, from) == 0) {
        pending->to = pending->dot ? pending->from : to;
        pending->load[0] = double_max(pending->load[0], load);
        pending->load[1] = load - 1;
    }
    pending->width = double_max(pending->width, width);
    pending->marks++;
    pending->progress[1] = ++merger->marks / merger->total;
}

static void merger_add_polygon(StrokeMerger *merger, const Turtle *turtle) {
    merger_flush(merger);
    for (int i = 0; i < turtle->corners.count; i += 3) {
        Facet facet = {.progress = merger->marks++ / merger->total, .color = turtle->pose.color};
        for (int k = 0; k < 3; k++)
            facet.corners[k] = affine_apply(&merger->frustum->frame, turtle->corners.items[i + k]);
        if (merger->sink->facet)
            merger->sink->facet(merger->sink->context, &facet);
    }
}

bool stream_walk(Stream *stream, const Frustum *frustum, const Sink *sink) {
    StrokeMerger merger = {frustum, sink, affine_ratio(&frustum->frame),
                           .total = stream->stats.marks, .branch_end = stream->stats.marks};
    ARRAY(double) outer_ends = {0};
    ARRAY_RESERVE(outer_ends, 1);
    Turtle turtle;
    turtle_open(&turtle, stream->derivation.system);
    derivation_rewind(&stream->derivation);
    int branches = 0;
    unsigned count = 0;
    const Module *module;
    while ((module = derivation_next_leaf(&stream->derivation))) {
        if (count++ % MODULES_PER_POLL == 0 && sink->stop && sink->stop(sink->context))
            break;
        Event event = turtle_interpret(&turtle, module);
        if (event == EVENT_STROKE) {
            merger_add_stroke(&merger, &turtle);
        } else if (event == EVENT_POLYGON) {
            merger_add_polygon(&merger, &turtle);
        } else if (event == EVENT_PUSH) {
            ARRAY_PUSH(outer_ends, merger.branch_end);
            merger.branch_end = merger.marks + branch_size(stream, branches++);
        } else if (event == EVENT_POP) {
            merger.branch_end = outer_ends.items[--outer_ends.count];
        }
    }
    merger_flush(&merger);
    turtle_close(&turtle);
    ARRAY_FREE(outer_ends);
    return !module;
}
