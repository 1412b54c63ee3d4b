#include "lsystem/triangulate.h"

/* Ear clipping, in the plane across the outline's mean normal. */

enum { TESTS_PER_CORNER = 4096 };

static const double FLAT = 1e-10; /* the sine of an angle that counts as none */

typedef struct RingVertex {
    double x, y;
    Vec3 point;
    struct RingVertex *before, *after; /* NULL once it is clipped */
} RingVertex;

typedef struct {
    RingVertex **sorted; /* by x */
    int count;
    double tests_left;
} VertexRing;

/* 1 for a left turn, -1 for a right, 0 for none. */
static int corner_turn(const RingVertex *a, const RingVertex *b, const RingVertex *c) {
    double ux = b->x - a->x, uy = b->y - a->y, vx = c->x - b->x, vy = c->y - b->y;
    double cross = ux * vy - uy * vx, least = FLAT * (ux * ux + uy * uy + vx * vx + vy * vy);
    return (cross > least) - (cross < -least);
}

static int corner_compare(const void *first, const void *second) {
    const RingVertex *a = *(RingVertex *const *)first, *b = *(RingVertex *const *)second;
    return (a->x > b->x) - (a->x < b->x);
}

static double corner_gap(const RingVertex *a, const RingVertex *b) {
    return fabs(a->x - b->x) + fabs(a->y - b->y);
}

static bool ring_has_ear(VertexRing *ring, const RingVertex *b) {
    const RingVertex *a = b->before, *c = b->after;
    double slack = FLAT * (corner_gap(a, b) + corner_gap(b, c));
    double left = double_min(a->x, double_min(b->x, c->x)) - slack;
    double right = double_max(a->x, double_max(b->x, c->x)) + slack;
    int first = 0;
    for (int last = ring->count; first < last;) {
        int middle = (first + last) / 2;
        if (ring->sorted[middle]->x < left)
            first = middle + 1;
        else
            last = middle;
    }
    for (int i = first; i < ring->count && ring->sorted[i]->x <= right; i++) {
        const RingVertex *p = ring->sorted[i];
        ring->tests_left--;
        if (p->after && corner_turn(c, a, p) >= 0 && corner_turn(a, b, p) >= 0 &&
            corner_turn(b, c, p) >= 0 && corner_gap(p, a) > slack && corner_gap(p, b) > slack &&
            corner_gap(p, c) > slack)
            return false;
    }
    return true;
}

/* Newell's normal, about which the outline runs counter-clockwise. Where lobes cancel, that of the
 * largest triangle of the fan. */
static Vec3 outline_normal(const Vec3 *outline, int count) {
    Vec3 sum = {0}, largest = {0};
    for (int i = 2; i < count; i++) {
        Vec3 area = vec_cross(vec_sub(outline[i - 1], outline[0]), vec_sub(outline[i], outline[0]));
        sum = vec_add(sum, area);
        if (vec_dot(area, area) > vec_dot(largest, largest))
            largest = area;
    }
    return vec_unit(vec_length(sum) > FLAT * vec_length(largest) ? sum : largest);
}

void polygon_triangulate(const Vec3 *outline, int count, Points *corners) {
    if (count < 3)
        return;
    Vec3 normal = outline_normal(outline, count);
    Vec3 across = vec_unit(vec_cross(fabs(normal.y) < 0.9 ? vec(0, 1, 0) : vec(1, 0, 0), normal));
    Vec3 up = vec_cross(normal, across);
    RingVertex *all = NEW(RingVertex, count), *at = all;
    VertexRing ring = {NEW(RingVertex *, count), count, (double)TESTS_PER_CORNER * count};
    for (int i = 0; i < count; i++) {
        Vec3 p = vec_sub(outline[i], outline[0]);
        all[i] = (RingVertex){vec_dot(p, across), vec_dot(p, up), outline[i],
                              &all[(i + count - 1) % count], &all[(i + 1) % count]};
        ring.sorted[i] = &all[i];
    }
    qsort((void *)ring.sorted, (size_t)count, sizeof(RingVertex *), corner_compare);
    for (int left = count, misses = 0; left >= 3;) {
        int turn = corner_turn(at->before, at, at->after);
        bool forced = misses > left || ring.tests_left-- < 0;
        if (turn != 0 && !forced && (turn < 0 || !ring_has_ear(&ring, at))) {
            misses++;
            at = at->after;
            continue;
        }
        RingVertex *before = at->before, *after = at->after;
        if (turn != 0) {
            ARRAY_PUSH(*corners, before->point);
            ARRAY_PUSH(*corners, at->point);
            ARRAY_PUSH(*corners, after->point);
        }
        before->after = after;
        after->before = before;
        at->after = NULL;
        at = turn ? after->after : before; /* skipping a corner keeps the ears small */
        left--;
        misses = 0;
    }
    free((void *)ring.sorted);
    free(all);
}
