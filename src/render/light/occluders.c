#include "render/light/occluders.h"

#include "render/floats.h"

#include <string.h>

enum { BINS = 8, MAX_SAH_DEPTH = 40, MIN_SAH_BOXES = 6 };

static const double MIN_THICKNESS = 2e-4; /* of an occluder, over its length */
static const float MAX_HALF = 65504, MIN_HALF = 0x1p-14f;

void occluders_clear(OccluderTree *tree) {
    tree->records.count = tree->boxes.count = tree->nodes.count = 0;
    tree->voxel_angle = 0;
    memset(tree->emitters, 0, sizeof tree->emitters);
}

void occluders_free(OccluderTree *tree) {
    ARRAY_FREE(tree->records);
    ARRAY_FREE(tree->boxes);
    ARRAY_FREE(tree->nodes);
}

/* Makes three sides span space, by moving the shorter ones as little as it can. */
static void sides_thicken(Vec3 sides[3]) {
    int a = 0;
    for (int i = 1; i < 3; i++)
        a = vec_dot(sides[i], sides[i]) > vec_dot(sides[a], sides[a]) ? i : a;
    double least = MIN_THICKNESS * vec_length(sides[a]);
    Vec3 along = vec_unit(sides[a]);
    int b = (a + 1) % 3, c = (a + 2) % 3;
    if (vec_length(vec_cross(along, sides[c])) > vec_length(vec_cross(along, sides[b]))) {
        b = c;
        c = 3 - a - b;
    }
    if (vec_length(vec_cross(along, sides[b])) < least) {
        Vec3 across = vec_cross(along, fabs(along.x) < 0.7 ? vec(1, 0, 0) : vec(0, 1, 0));
        sides[b] = vec_add_scaled(sides[b], vec_unit(across), 2 * least);
    }
    Vec3 normal = vec_unit(vec_cross(along, sides[b]));
    if (fabs(vec_dot(normal, sides[c])) < least)
        sides[c] = vec_add_scaled(sides[c], normal, 2 * least);
}

static OccluderBox occluder_box(const Occluder *occluder, int record) {
    OccluderBox box = {.record = record};
    for (int i = 0; i < 3; i++) {
        Vec3 row = occluder->map.row[i];
        double high = occluder->shape == SHAPE_OF_BALL ? vec_length(row)
                      : occluder->shape == SHAPE_OF_TUBE
                          ? sqrt(row.x * row.x + row.y * row.y) + fabs(row.z)
                          : fabs(row.x) + fabs(row.y) + fabs(row.z);
        double low = -high;
        if (occluder->shape == SHAPE_OF_TRIANGLE) {
            high = double_max(fabs(row.x - row.y), -row.x - row.y);
            low = double_min(-fabs(row.x - row.y), -row.x - row.y);
        }
        box.low[i] = (float)clamp(occluder->map.shift.at[i] + low, -MAX_HALF, MAX_HALF);
        box.high[i] = (float)clamp(occluder->map.shift.at[i] + high, -MAX_HALF, MAX_HALF);
    }
    return box;
}

void occluders_add(OccluderTree *tree, const Occluder *occluder) {
    const Affine *map = &occluder->map;
    Vec3 sides[3];
    for (int i = 0; i < 3; i++)
        sides[i] = vec(map->row[0].at[i], map->row[1].at[i], map->row[2].at[i]);
    sides_thicken(sides);
    double volume = vec_dot(sides[0], vec_cross(sides[1], sides[2]));
    if (!(fabs(volume) > 1e-45 && fabs(volume) < 1e45))
        return;
    OccluderRecord record = {.shape = occluder->shape,
                             .first = occluder->first_voxel,
                             .surface = (uint32_t)occluder->material << 24,
                             .age = (float)occluder->age};
    for (int i = 0; i < 3; i++) {
        Vec3 row = vec_scale(vec_cross(sides[(i + 1) % 3], sides[(i + 2) % 3]), 1 / volume);
        record.rows[i] = float4_make(row, -vec_dot(row, map->shift));
        record.surface |= (uint32_t)(255 * sqrt(clamp(occluder->color.at[i], 0, 1)) + 0.5) << 8 * i;
    }
    OccluderBox box = occluder_box(occluder, tree->records.count);
    ARRAY_PUSH(tree->boxes, box);
    ARRAY_PUSH(tree->records, record);
}

/* How large it looks from the target. */
static float emitter_prominence(Float4 ball) {
    return ball.w * ball.w /
           (ball.x * ball.x + ball.y * ball.y + (ball.z - 1) * (ball.z - 1) + ball.w * ball.w + 1);
}

void occluders_offer_emitter(OccluderTree *tree, Vec3 center, double radius) {
    Float4 ball = float4_make(center, radius), *least = tree->emitters;
    for (int i = 1; i < MAX_EMITTERS; i++)
        least = emitter_prominence(tree->emitters[i]) < emitter_prominence(*least)
                    ? &tree->emitters[i]
                    : least;
    if (emitter_prominence(ball) > emitter_prominence(*least))
        *least = ball;
}

/* The bits of the nearest half float on one side of the value. None is subnormal, since a device
 * may take those for 0. */
static uint32_t half_round(float value, bool up) {
    float size = fabsf(value);
    bool away = (value > 0) == up;
    uint32_t bits;
    memcpy(&bits, &size, sizeof bits);
    bits = size < MIN_HALF ? (away ? 0x400 : 0) : (bits - (112U << 23) + (away ? 0x1fff : 0)) >> 13;
    return bits | (value > 0 ? 0 : 0x8000);
}

static const OccluderBox NO_BOX = {{INFINITY, INFINITY, INFINITY},
                                   {-INFINITY, -INFINITY, -INFINITY}};

static inline void box_include(OccluderBox *box, const OccluderBox *other) {
    for (int i = 0; i < 3; i++) {
        box->low[i] = other->low[i] < box->low[i] ? other->low[i] : box->low[i];
        box->high[i] = other->high[i] > box->high[i] ? other->high[i] : box->high[i];
    }
}

static float box_area(const OccluderBox *box) {
    float x = box->high[0] - box->low[0], y = box->high[1] - box->low[1],
          z = box->high[2] - box->low[2];
    return x * y + y * z + z * x;
}

/* Equal parts of the range of some boxes' centers, along the axis in which it is longest. The
 * centers are doubled. */
typedef struct {
    int axis;
    float low, per_unit;
} Binning;

static Binning binning_make(const OccluderBox *boxes, int count) {
    OccluderBox range = NO_BOX;
    for (int i = 0; i < count; i++) {
        OccluderBox center;
        for (int k = 0; k < 3; k++)
            center.low[k] = center.high[k] = boxes[i].low[k] + boxes[i].high[k];
        box_include(&range, &center);
    }
    int axis = 0;
    for (int k = 1; k < 3; k++)
        axis = range.high[k] - range.low[k] > range.high[axis] - range.low[axis] ? k : axis;
    return (Binning){axis, range.low[axis],
                     (BINS - 0.01f) / (range.high[axis] - range.low[axis] + 1e-30f)};
}

static inline int bin_of(const Binning *binning, const OccluderBox *box) {
    return (int)((box->low[binning->axis] + box->high[binning->axis] - binning->low) *
                 binning->per_unit);
}

/* The first bin of the second child, by the surface area heuristic. */
static int split_choose(const Binning *binning, const OccluderBox *boxes, int count) {
    OccluderBox bins[BINS], side = NO_BOX;
    int counts[BINS] = {0}, best = BINS / 2;
    float costs[BINS], least = INFINITY;
    for (int b = 0; b < BINS; b++)
        bins[b] = NO_BOX;
    for (int i = 0; i < count; i++) {
        int b = bin_of(binning, &boxes[i]);
        counts[b]++;
        box_include(&bins[b], &boxes[i]);
    }
    for (int b = BINS - 1, after = 0; b > 0; b--) {
        box_include(&side, &bins[b]);
        after += counts[b];
        costs[b] = after ? (float)after * box_area(&side) : INFINITY;
    }
    side = NO_BOX;
    for (int b = 1, before = 0; b < BINS; b++) {
        box_include(&side, &bins[b - 1]);
        before += counts[b - 1];
        float cost = before ? costs[b] + (float)before * box_area(&side) : INFINITY;
        best = cost < least ? b : best;
        least = cost < least ? cost : least;
    }
    return best;
}

/* Returns how many boxes the first child gets. */
static int boxes_partition(OccluderBox *boxes, int count, int depth) {
    if (count == 2 || depth > MAX_SAH_DEPTH)
        return count / 2;
    Binning binning = binning_make(boxes, count);
    int split = count < MIN_SAH_BOXES ? BINS / 2 : split_choose(&binning, boxes, count), first = 0;
    for (int i = 0; i < count; i++) {
        OccluderBox box = boxes[i];
        boxes[i] = boxes[first];
        boxes[first] = box;
        first += bin_of(&binning, &box) < split;
    }
    return first > 0 && first < count ? first : count / 2;
}

/* A subtree of n boxes has 2 n - 1 nodes, from `node` on. Returns the box around them. */
static OccluderBox subtree_build(Uint4 *nodes, int node, OccluderBox *boxes, int count, int depth) {
    OccluderBox box = boxes[0];
    if (count > 1) {
        int first = boxes_partition(boxes, count, depth);
        box = subtree_build(nodes, node + 1, boxes, first, depth + 1);
        OccluderBox second =
            subtree_build(nodes, node + 2 * first, boxes + first, count - first, depth + 1);
        box_include(&box, &second);
    }
    nodes[node] = (Uint4){half_round(box.low[0], false) | half_round(box.low[1], false) << 16,
                          half_round(box.low[2], false) | half_round(box.high[0], true) << 16,
                          half_round(box.high[1], true) | half_round(box.high[2], true) << 16,
                          (uint32_t)(count > 1 ? node + 2 * count - 1 : ~box.record)};
    return box;
}

void occluders_finish(OccluderTree *tree) {
    int count = tree->boxes.count;
    if (count == 0)
        return;
    ARRAY_RESERVE(tree->nodes, 2 * count - 1);
    tree->nodes.count = 2 * count - 1;
    subtree_build(tree->nodes.items, 0, tree->boxes.items, count, 0);
    if (tree->fixed)
        ARRAY_FREE(tree->boxes);
}
