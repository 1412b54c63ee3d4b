#include "analysis/box_count.h"

#include "analysis/fragment.h"
#include "base/table.h"

enum {
    MAX_SCALES = 24,
    MIN_SCALES = 4,
    AMPLE_SCALES = 12,
    COARSE_SCALES = 6, /* left out of the fit, as long as AMPLE_SCALES others remain */
    COVER_WORK = 1500000,
    SAMPLES = 100000,
    SAMPLE_WORK = 2000000,
    MIN_SAMPLES_PER_BOX = 12,
};

typedef struct {
    Vec3 low;
    double side, across;
    Table boxes;
} BoxGrid;

static double set_span(const Attractor *attractor) {
    Vec3 size = vec_sub(attractor->bounds[0].high, attractor->bounds[0].low);
    return double_max(double_max(size.x, size.y), size.z);
}

/* A whole number of boxes across, so that a filled square counts exactly. */
static double scale_boxes_across(int scale) {
    return round(5 * exp2(scale / 2.0));
}

static BoxGrid grid_make(const Attractor *attractor, int scale) {
    double across = scale_boxes_across(scale);
    return (BoxGrid){attractor->bounds[0].low, set_span(attractor) / across, across};
}

static void grid_mark(BoxGrid *grid, Vec3 point) {
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++)
        key = key << 20 | (uint64_t)clamp((point.at[axis] - grid->low.at[axis]) / grid->side, 0,
                                          grid->across - 1);
    table_at(&grid->boxes, hash_mix(key));
}

/* Marks the center of each piece that is no wider than a box. */
static int counts_by_cover(const Attractor *attractor, double *counts) {
    BoundedSet set = {attractor->graph, attractor->bounds};
    ARRAY(Fragment) stack = {0};
    int scales = 0, work = COVER_WORK;
    while (scales < MAX_SCALES && work > 0) {
        BoxGrid grid = grid_make(attractor, scales);
        ARRAY_PUSH(stack, fragment_whole(0));
        while (stack.count && work > 0) {
            Fragment piece = stack.items[--stack.count];
            if (2 * fragment_radius(set, &piece) <= grid.side) {
                grid_mark(&grid, fragment_center(set, &piece));
                continue;
            }
            for (int i = 0; i < fragment_child_count(set, &piece); i++, work--)
                ARRAY_PUSH(stack, fragment_child(set, &piece, i));
        }
        if (!stack.count)
            counts[scales++] = (double)grid.boxes.count;
        table_free(&grid.boxes);
    }
    ARRAY_FREE(stack);
    return scales;
}

/* Used where the pieces overlap too much to be listed. It plays the chaos game with one point for
 * each state, and counts boxes down to the scale at which they hold too few samples. It gives no
 * scales if the samples do not span the set. */
static int counts_by_samples(const Attractor *attractor, double *counts) {
    const Graph *graph = attractor->graph;
    Vec3 *points = NEW(Vec3, graph->state_count), *samples = NEW(Vec3, SAMPLES);
    for (int k = 0; k < graph->state_count; k++)
        points[k] = attractor->bounds[k].point;
    Random random = {3};
    Vec3 low = vec(INFINITY, INFINITY, INFINITY), high = vec_scale(low, -1);
    int count = int_min(SAMPLES, SAMPLE_WORK / graph->state_count), scales = 0;
    for (int i = 0; i < count; i++) {
        for (int k = graph->state_count - 1; k >= 0; k--) {
            const Edge *edge =
                graph_edges(graph, k) + random_below(&random, graph->states[k].edge_count);
            points[k] = affine_apply(graph_transform(graph, edge), points[edge->source]);
        }
        samples[i] = points[0];
        low = i < count / 2 ? low : vec_min(low, points[0]);
        high = i < count / 2 ? high : vec_max(high, points[0]);
    }
    const Bound *bound = &attractor->bounds[0];
    bool spread = vec_distance(low, high) > 0.9 * vec_distance(bound->low, bound->high);
    for (; spread && scales < MAX_SCALES; scales++) {
        BoxGrid grid = grid_make(attractor, scales);
        for (int i = 0; i < count; i++)
            grid_mark(&grid, samples[i]);
        counts[scales] = (double)grid.boxes.count;
        table_free(&grid.boxes);
        if (counts[scales] * MIN_SAMPLES_PER_BOX > count)
            break;
    }
    free(points);
    free(samples);
    return scales;
}

bool box_count_fit(const Attractor *attractor, BoxFit *fit) {
    double span = set_span(attractor), counts[MAX_SCALES];
    if (!attractor->contractive || !(span > 1e-12 * vec_length(attractor->bounds[0].center)))
        return false;
    int end = counts_by_cover(attractor, counts);
    if (end < MIN_SCALES)
        end = counts_by_samples(attractor, counts);
    if (end < MIN_SCALES)
        return false;
    int first = int_min(int_max(end - AMPLE_SCALES, 0), COARSE_SCALES), scales = end - first;
    double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    for (int i = first; i < end; i++) {
        mean_x += log(scale_boxes_across(i)) / scales;
        mean_y += log(counts[i] / counts[first]) / scales;
    }
    for (int i = first; i < end; i++) {
        double x = log(scale_boxes_across(i)) - mean_x, y = log(counts[i] / counts[first]) - mean_y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    double residual = double_max(yy - xy * xy / xx, 0);
    *fit = (BoxFit){xy / xx,
                    sqrt(residual / (scales - 2) / xx),
                    yy > 0 ? 1 - residual / yy : 1,
                    span / scale_boxes_across(end - 1),
                    span / scale_boxes_across(first),
                    scales};
    return true;
}
