#include "lsystem/stream.h"

#include "lsystem/frustum.h"

enum { MODULES_PER_STOP = 1 << 14 };

typedef struct {
    int index;
    double marks; /* before it */
} Branch;

/* Keeps every `stride`th point, and doubles the stride whenever there are too many. */
typedef struct {
    Extent *extent;
    uint64_t seen, stride;
} Sampler;

static void sampler_add(Sampler *sampler, Vec3 point) {
    Extent *extent = sampler->extent;
    extent->low = sampler->seen ? vec_min(extent->low, point) : point;
    extent->high = sampler->seen ? vec_max(extent->high, point) : point;
    if (sampler->seen++ & (sampler->stride - 1))
        return;
    ARRAY_PUSH(extent->points, point);
    if (extent->points.count == 2 * SURVEY_POINTS) {
        for (size_t i = 0; i < SURVEY_POINTS; i++)
            extent->points.items[i] = extent->points.items[2 * i];
        extent->points.count = SURVEY_POINTS;
        sampler->stride *= 2;
    }
}

static void branch_record(Stream *stream, Branch branch) {
    double size = stream->survey.marks - branch.marks;
    stream->survey.branched |= size > 0;
    stream->sizes.items[branch.index] = (uint8_t)double_min(size, UINT8_MAX);
    if (size >= UINT8_MAX)
        *table_at(&stream->large, hash_mix((uint64_t)branch.index)) = (int)size;
}

static double branch_size(Stream *stream, int index) {
    int size = stream->sizes.items[index];
    return size < UINT8_MAX ? size : *table_at(&stream->large, hash_mix((uint64_t)index));
}

static void stream_survey(Stream *stream, Turtle *turtle, Extent *extent) {
    Sampler sampler = {extent, .stride = 1};
    ARRAY(Branch) open = {0};
    ARRAY_RESERVE(open, 1);
    for (const Module *module; !turtle->fault && (module = derivation_next(&stream->derivation));) {
        stream->symbol_count += module->steps == 0;
        if (!module->leaf) {
            derivation_enter(&stream->derivation);
            continue;
        }
        Event event = turtle_obey(turtle, module);
        survey_note(&stream->survey, turtle, event);
        if (event == EVENT_STROKE) {
            stream->stroke_count++;
            sampler_add(&sampler, turtle->from);
            sampler_add(&sampler, turtle->pose.position);
        } else if (event == EVENT_POLYGON) {
            for (int i = 0; i < turtle->corners.count; i++)
                sampler_add(&sampler, turtle->corners.items[i]);
        } else if (event == EVENT_PUSH) {
            ARRAY_PUSH(open, (Branch){stream->sizes.count, stream->survey.marks});
            ARRAY_PUSH(stream->sizes, 0);
        } else if (event == EVENT_POP) {
            branch_record(stream, open.items[--open.count]);
        }
    }
    ARRAY_FREE(open);
}

bool stream_open(Stream *stream, const Lsystem *system, DeriveRequest request, Extent *extent,
                 Error *error) {
    *stream = (Stream){0};
    if (!derivation_open(&stream->derivation, system, request, error))
        return false;
    Turtle turtle;
    turtle_open(&turtle, system);
    stream_survey(stream, &turtle, extent);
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
    const Frustum *sight;
    const Sink *sink;
    double stretch; /* of the sight's frame */
    double marks, total;
    double branch_end; /* the marks up to the end of the present branch */
    Stroke run;        /* held back, to take in what follows within a pixel; it may have no marks */
    double reach;      /* the square of that pixel */
} Pass;

static void pass_flush(Pass *pass) {
    if (pass->run.marks > 0 && frustum_shows_stroke(pass->sight, &pass->run))
        pass->sink->stroke(pass->sink->context, &pass->run);
    pass->run.marks = 0;
}

static bool pass_reaches(const Pass *pass, Vec3 point) {
    Vec3 offset = vec_sub(point, pass->run.from);
    return vec_dot(offset, offset) < pass->reach;
}

static void pass_stroke(Pass *pass, const Turtle *turtle) {
    const Pose *pose = &turtle->pose;
    Stroke *run = &pass->run;
    Vec3 from = affine_apply(&pass->sight->frame, turtle->from);
    Vec3 to = affine_apply(&pass->sight->frame, pose->position);
    double load = pass->branch_end - pass->marks, width = pose->width * pass->stretch;
    if (!(run->marks > 0 && run->color == pose->color && pass_reaches(pass, run->to) &&
          pass_reaches(pass, from) && pass_reaches(pass, to))) {
        pass_flush(pass);
        *run = (Stroke){from,
                        to,
                        .progress = {pass->marks / pass->total},
                        .color = pose->color,
                        .dot = turtle->system->dots,
                        .spine = turtle->saved.count == 0};
        double pixel = frustum_pixel(pass->sight, from, 0);
        pass->reach = pixel * pixel;
    }
    /* The run takes its end and its style from the stroke that carries most, unless that would
     * break a line. */
    bool heavier = load > run->load[0];
    if (heavier || vec_distance(run->to, from) == 0) {
        run->to = run->dot ? run->from : to;
        run->load[0] = double_max(run->load[0], load);
        run->load[1] = load - 1;
    }
    run->width = double_max(run->width, width);
    run->marks++;
    run->progress[1] = ++pass->marks / pass->total;
}

static void pass_polygon(Pass *pass, const Turtle *turtle) {
    pass_flush(pass);
    for (int i = 0; i < turtle->corners.count; i += 3) {
        Facet facet = {.progress = pass->marks++ / pass->total, .color = turtle->pose.color};
        for (int k = 0; k < 3; k++)
            facet.corners[k] = affine_apply(&pass->sight->frame, turtle->corners.items[i + k]);
        if (pass->sink->facet)
            pass->sink->facet(pass->sink->context, &facet);
    }
}

bool stream_walk(Stream *stream, const Frustum *sight, const Sink *sink) {
    Pass pass = {sight, sink, affine_ratio(&sight->frame), .total = stream->survey.marks,
                 .branch_end = stream->survey.marks};
    ARRAY(double) outer_ends = {0};
    ARRAY_RESERVE(outer_ends, 1);
    Turtle turtle;
    turtle_open(&turtle, stream->derivation.system);
    derivation_rewind(&stream->derivation);
    int branches = 0;
    unsigned count = 0;
    const Module *module;
    while ((module = derivation_next_leaf(&stream->derivation))) {
        if (count++ % MODULES_PER_STOP == 0 && sink->stop && sink->stop(sink->context))
            break;
        Event event = turtle_obey(&turtle, module);
        if (event == EVENT_STROKE) {
            pass_stroke(&pass, &turtle);
        } else if (event == EVENT_POLYGON) {
            pass_polygon(&pass, &turtle);
        } else if (event == EVENT_PUSH) {
            ARRAY_PUSH(outer_ends, pass.branch_end);
            pass.branch_end = pass.marks + branch_size(stream, branches++);
        } else if (event == EVENT_POP) {
            pass.branch_end = outer_ends.items[--outer_ends.count];
        }
    }
    pass_flush(&pass);
    turtle_close(&turtle);
    ARRAY_FREE(outer_ends);
    return !module;
}
