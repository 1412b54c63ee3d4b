#include "model/automata/primitive.h"

#include <string.h>

/* A width below this fraction of the length is rounding error. */
#define FLAT 1e-12

static void piece_add(Primitives *pieces, const char *name, const Vec3 *corners, int count,
                      double content) {
    Primitive piece = {.name = name, .corner_count = count, .content = content};
    memcpy(piece.corners, corners, (size_t)count * sizeof *corners);
    qsort(piece.corners, (size_t)count, sizeof *corners, vec_compare);
    ARRAY_PUSH(*pieces, piece);
}

/* Each axis along which the box has extent doubles its corners. */
static void box_decompose(Vec3 a, Vec3 b, Primitives *pieces) {
    static const char *const names[] = {"point", "segment", "rectangle", "box"};
    Vec3 corners[8] = {a};
    int dimension = 0;
    double content = 1;
    for (int axis = 0; axis < 3; axis++) {
        double side = fabs(b.at[axis] - a.at[axis]);
        if (side <= FLAT * vec_distance(a, b))
            continue;
        for (int i = 0, count = 1 << dimension; i < count; i++) {
            corners[count + i] = corners[i];
            corners[count + i].at[axis] = b.at[axis];
        }
        content *= side;
        dimension++;
    }
    piece_add(pieces, names[dimension], corners, 1 << dimension, content);
}

static Vec3 triangle_normal(Vec3 a, Vec3 b, Vec3 c) {
    return vec_cross(vec_sub(b, a), vec_sub(c, a));
}

typedef struct {
    Vec3 vertices[POLYGON_MAX_VERTICES];
    int count;
    Vec3 normal;      /* a unit vector */
    double tolerance; /* twice the area of a triangle that counts as flat */
} PlanarPolygon;

/* 1 if a, b, c turn counter-clockwise about the normal, -1 if clockwise, 0 if they are in line. */
static int polygon_turn(const PlanarPolygon *polygon, Vec3 a, Vec3 b, Vec3 c) {
    double area = vec_dot(triangle_normal(a, b, c), polygon->normal);
    return (area > polygon->tolerance) - (area < -polygon->tolerance);
}

static Vec3 polygon_at(const PlanarPolygon *polygon, int index) {
    return polygon->vertices[(index + polygon->count) % polygon->count];
}

static Vec3 polygon_farthest(const PlanarPolygon *polygon, Vec3 from) {
    Vec3 best = from;
    for (int i = 0; i < polygon->count; i++)
        if (vec_distance(polygon->vertices[i], from) > vec_distance(best, from))
            best = polygon->vertices[i];
    return best;
}

static bool polygon_crosses_itself(const PlanarPolygon *polygon) {
    for (int i = 0; i < polygon->count; i++) {
        Vec3 a = polygon_at(polygon, i), b = polygon_at(polygon, i + 1);
        for (int j = i + 2; j < polygon->count; j++) {
            Vec3 c = polygon_at(polygon, j), d = polygon_at(polygon, j + 1);
            if (polygon_turn(polygon, a, b, c) * polygon_turn(polygon, a, b, d) < 0 &&
                polygon_turn(polygon, c, d, a) * polygon_turn(polygon, c, d, b) < 0)
                return true;
        }
    }
    return false;
}

/* An ear is a convex corner whose triangle holds no other vertex, even on its sides. */
static bool polygon_has_ear(const PlanarPolygon *polygon, int index) {
    Vec3 a = polygon_at(polygon, index - 1), b = polygon_at(polygon, index);
    Vec3 c = polygon_at(polygon, index + 1);
    if (polygon_turn(polygon, a, b, c) <= 0)
        return false;
    for (int i = 0; i < polygon->count; i++) {
        Vec3 p = polygon->vertices[i];
        if (polygon_turn(polygon, a, b, p) >= 0 && polygon_turn(polygon, b, c, p) >= 0 &&
            polygon_turn(polygon, c, a, p) >= 0 && vec_compare(&p, &a) != 0 &&
            vec_compare(&p, &b) != 0 && vec_compare(&p, &c) != 0)
            return false;
    }
    return true;
}

static int polygon_find_flat_corner(const PlanarPolygon *polygon) {
    for (int i = 0; i < polygon->count; i++)
        if (!polygon_turn(polygon, polygon_at(polygon, i - 1), polygon_at(polygon, i),
                          polygon_at(polygon, i + 1)))
            return i;
    return -1;
}

/* Meisters: every simple polygon has an ear, and cutting it off leaves a simple polygon. */
static bool polygon_clip_ears(PlanarPolygon *polygon, Primitives *pieces) {
    for (int index = 0; polygon->count >= 3; polygon->count--) {
        int flat = polygon_find_flat_corner(polygon);
        if (flat >= 0) {
            index = flat;
        } else {
            for (int tries = 0; !polygon_has_ear(polygon, ++index); tries++)
                if (tries == polygon->count)
                    return false;
            index %= polygon->count;
            Vec3 ear[3] = {polygon_at(polygon, index - 1), polygon_at(polygon, index),
                           polygon_at(polygon, index + 1)};
            piece_add(pieces, "triangle", ear, 3,
                      vec_length(triangle_normal(ear[0], ear[1], ear[2])) / 2);
        }
        memmove(polygon->vertices + index, polygon->vertices + index + 1,
                (size_t)(polygon->count - index - 1) * sizeof(Vec3));
    }
    return true;
}

/* Triangulates a polygon. One with no area becomes a point or a segment. */
static bool polygon_decompose(PlanarPolygon *polygon, Primitives *pieces, Error *error) {
    Vec3 ends[2] = {polygon_farthest(polygon, polygon->vertices[0])}, widest = {0}, area = {0};
    ends[1] = polygon_farthest(polygon, ends[0]);
    double length = vec_distance(ends[0], ends[1]);
    for (int i = 0; i < polygon->count; i++) {
        Vec3 vertex = polygon->vertices[i], normal = triangle_normal(ends[0], ends[1], vertex);
        widest = vec_length(normal) > vec_length(widest) ? normal : widest;
        area = vec_add(area, triangle_normal(ends[0], vertex, polygon_at(polygon, i + 1)));
    }
    polygon->tolerance = FLAT * length * length;
    if (length == 0) {
        piece_add(pieces, "point", ends, 1, 1);
    } else if (vec_length(widest) <= polygon->tolerance) {
        piece_add(pieces, "segment", ends, 2, length);
    } else {
        polygon->normal = vec_unit(area);
        if (vec_length(area) <= polygon->tolerance || polygon_crosses_itself(polygon) ||
            !polygon_clip_ears(polygon, pieces))
            return error_set(error, "this polygon crosses itself");
    }
    return true;
}

bool shape_decompose(const PrimitiveShape *shape, int space, Primitives *pieces, Error *error) {
    int stride = shape->stride ? shape->stride : space, first = pieces->count;
    PlanarPolygon polygon = {.count = shape->count / stride};
    if (polygon.count > POLYGON_MAX_VERTICES)
        return error_set(error, "this polygon is past the limit of %d vertices",
                         POLYGON_MAX_VERTICES);
    for (int i = 0; i < shape->count; i++) {
        if (fabs(shape->coordinates[i]) > 1e50)
            return error_set(error, "a coordinate is past the limit of 1e50");
        polygon.vertices[i / stride].at[i % stride] = shape->coordinates[i];
    }
    if (shape->kind == SHAPE_BOX)
        box_decompose(polygon.vertices[0], polygon.vertices[1], pieces);
    else if (!polygon_decompose(&polygon, pieces, error))
        return false;
    for (int i = first; i < pieces->count; i++) {
        pieces->items[i].has_color = shape->has_color;
        pieces->items[i].color = shape->color;
    }
    return true;
}

bool primitive_equals(const Primitive *a, const Primitive *b) {
    bool equal = a->corner_count == b->corner_count && a->has_color == b->has_color &&
                 vec_compare(&a->color, &b->color) == 0;
    for (int i = 0; equal && i < a->corner_count; i++)
        equal = vec_compare(&a->corners[i], &b->corners[i]) == 0;
    return equal;
}

/* p -> (p + c) / 2 halves towards the corner c. The three corners of a triangle leave a hole,
 * which is the triangle turned round: p -> (a + b + c - p) / 2. */
int primitive_halve(const Primitive *primitive, Map maps[8]) {
    int count = primitive->corner_count;
    Vec3 sum = {0};
    for (int i = 0; i < count + (count == 3); i++) {
        double ratio = i < count ? 0.5 : -0.5;
        Vec3 toward = i < count ? primitive->corners[i] : sum;
        maps[i] = (Map){.transform = affine_scaling(vec(ratio, ratio, ratio)),
                        .has_color = primitive->has_color,
                        .color = primitive->color};
        maps[i].transform.shift = vec_scale(toward, 0.5);
        sum = vec_add(sum, toward);
    }
    return count + (count == 3);
}
