#include "formats/convert/shape.h"

#include "base/heap.h"

enum { MOST_SEARCHED = 20000, MOST_DESCENTS = 4000 };

Portion portion_of_shape(const Figure *shape) {
    return (Portion){.shape = shape, .place = affine_identity(), .scale = 1};
}

Portion portion_moved(Portion portion, const Affine *place, double scale) {
    if (portion.shape) {
        portion.place = affine_compose(place, &portion.place);
        portion.scale *= scale;
    }
    for (int i = 0; !portion.shape && i < portion.corner_count; i++)
        portion.corners[i] = affine_apply(place, portion.corners[i]);
    return portion;
}

Vec3 portion_origin(const Portion *portion) {
    return portion->shape ? portion->place.shift : portion->corners[0];
}

double portion_radius(const Portion *portion) {
    if (portion->shape)
        return portion->scale * portion->shape->radius;
    double radius = 0;
    for (int i = 1; i < portion->corner_count; i++)
        radius = double_max(radius, vec_distance(portion->corners[0], portion->corners[i]));
    return radius;
}

static double landmark_weight(int landmark, int position) {
    double unit =
        hash_to_unit(hash_combine(hash_combine(7, (uint64_t)landmark), (uint64_t)position));
    return 0.05 + unit * unit * unit;
}

static Vec3 portion_landmark(const Portion *portion, int landmark) {
    if (portion->shape)
        return affine_apply(&portion->place, portion->shape->landmarks[landmark]);
    Vec3 point = portion->corners[0];
    for (int i = 1; i < portion->corner_count; i++)
        point = vec_mix(point, portion->corners[i], landmark_weight(landmark, -i));
    return point;
}

void shape_measure(Figure *shape) {
    double totals[SHAPE_LANDMARKS] = {0};
    for (int i = 0; i < shape->portion_count; i++) {
        const Portion *portion = &shape->portions[i];
        if (portion->shape)
            shape->radius = double_max(shape->radius,
                                       vec_length(portion->place.shift) + portion_radius(portion));
        shape->height = int_max(shape->height, portion->shape ? portion->shape->height + 1 : 0);
        for (int k = 0; !portion->shape && k < portion->corner_count; k++)
            shape->radius = double_max(shape->radius, vec_length(portion->corners[k]));
        for (int k = 0; k < SHAPE_LANDMARKS; k++) {
            double weight = landmark_weight(k, i);
            totals[k] += weight;
            shape->landmarks[k] =
                vec_mix(shape->landmarks[k], portion_landmark(portion, k), weight / totals[k]);
        }
    }
}

static Vec3 vec_reject(Vec3 v, Vec3 unit) {
    return vec_add_scaled(v, unit, -vec_dot(v, unit));
}

/* The landmark that lies farthest from the span of the first `known` axes, and how far. */
static int landmark_farthest(const Figure *shape, const Affine *axes, int known, double *distance) {
    int best = 0;
    *distance = 0;
    for (int k = 0; k < SHAPE_LANDMARKS; k++) {
        Vec3 rest = shape->landmarks[k];
        for (int i = 0; i < known; i++)
            rest = vec_reject(rest, axes->row[i]);
        if (vec_length(rest) > *distance) {
            *distance = vec_length(rest);
            best = k;
        }
    }
    return best;
}

/* A step of Gram and Schmidt's process. With no landmark to go by, any right-handed axis will do.
 */
static void axes_extend(Affine *axes, int known, const Vec3 *landmark) {
    Vec3 first = axes->row[0], axis = vec(1, 0, 0);
    if (landmark)
        axis = *landmark;
    else if (known == 1)
        axis = vec_cross(fabs(first.z) < 0.9 ? vec(0, 0, 1) : vec(1, 0, 0), first);
    else if (known == 2)
        axis = vec_cross(first, axes->row[1]);
    for (int i = 0; i < 2 * known; i++) /* twice, against cancellation */
        axis = vec_reject(axis, axes->row[i % known]);
    axes->row[known] = vec_unit(axis);
}

/* The same landmarks give each shape orthonormal axes, the rows of A and B; the turn is B^T A. */
bool shape_match(const Figure *from, const Figure *to, int space, double tolerance, Affine *place) {
    if (!(from->radius > 0 && to->radius > 0))
        return false;
    double scale = to->radius / from->radius, slack = tolerance * to->radius;
    if (fabs(scale * vec_length(from->landmarks[0]) - vec_length(to->landmarks[0])) > slack)
        return false;
    Affine axes[2] = {affine_identity(), affine_identity()};
    for (int known = 0; known < space; known++) {
        double distance;
        int k = landmark_farthest(from, &axes[0], known, &distance);
        bool telling = scale * distance > slack / 4;
        axes_extend(&axes[0], known, telling ? &from->landmarks[k] : NULL);
        axes_extend(&axes[1], known, telling ? &to->landmarks[k] : NULL);
    }
    *place = (Affine){0};
    for (int i = 0; i < 3; i++) {
        Vec3 column = vec(axes[1].row[0].at[i], axes[1].row[1].at[i], axes[1].row[2].at[i]);
        place->row[i] = vec_scale(affine_apply_transpose(&axes[0], column), scale);
    }
    for (int k = 0; k < SHAPE_LANDMARKS; k++)
        if (!(vec_distance(affine_apply_linear(place, from->landmarks[k]), to->landmarks[k]) <=
              slack))
            return false;
    return true;
}

Vec3 portion_sample(Portion portion, double grain, Random *random) {
    for (int i = 0; i < MOST_DESCENTS && portion.shape && portion_radius(&portion) > grain; i++) {
        const Figure *shape = portion.shape;
        const Portion *chosen = shape->portions;
        double total = 0;
        for (const Portion *rival = chosen; rival < shape->portions + shape->portion_count;
             rival++) {
            double weight = portion_radius(rival) + shape->radius / (8.0 * shape->portion_count);
            total += weight;
            chosen = random_unit(random) * total < weight ? rival : chosen;
        }
        portion = portion_moved(*chosen, &portion.place, portion.scale);
    }
    Vec3 point = portion_origin(&portion);
    for (int i = 1; !portion.shape && i < portion.corner_count; i++)
        point = vec_mix(point, portion.corners[i], random_unit(random));
    return point;
}

static double primitive_distance(const Portion *portion, Vec3 point) {
    const Vec3 *corners = portion->corners;
    Vec3 normal = vec(0, 0, 0);
    if (portion->corner_count == 3)
        normal = vec_unit(vec_cross(vec_unit(vec_sub(corners[1], corners[0])),
                                    vec_unit(vec_sub(corners[2], corners[0]))));
    double distance = INFINITY;
    bool over = true; /* the triangle's face */
    for (int i = 0; i < portion->corner_count; i++) {
        Vec3 side = vec_sub(corners[(i + 1) % portion->corner_count], corners[i]);
        Vec3 offset = vec_sub(point, corners[i]);
        double along = clamp(vec_dot(offset, side) / vec_dot(side, side), 0, 1);
        distance = double_min(distance, vec_length(vec_add_scaled(offset, side, -along)));
        over &= vec_dot(vec_cross(side, offset), normal) > 0;
    }
    return over ? fabs(vec_dot(vec_sub(point, corners[0]), normal)) : distance;
}

/* Opens first the ball whose far side is nearest, which leads straight down to small ones. */
Nearness portion_nearness(Portion portion, Vec3 point, double reach) {
    Figure whole = {.portions = &portion, .portion_count = 1};
    Portions open = {0};
    Heap heap = {0};
    ARRAY_PUSH(open, portion_of_shape(&whole));
    heap_push(&heap, 0, 0);
    bool near = false;
    for (int searched = 0; heap.count && !near && searched < MOST_SEARCHED;) {
        Portion owner = open.items[heap_pop(&heap).value];
        for (int i = 0; i < owner.shape->portion_count && !near; i++, searched++) {
            Portion inner = portion_moved(owner.shape->portions[i], &owner.place, owner.scale);
            if (!inner.shape) {
                near = primitive_distance(&inner, point) <= reach;
                continue;
            }
            double distance = vec_distance(inner.place.shift, point),
                   radius = portion_radius(&inner);
            near = distance + radius <= reach;
            if (distance - radius <= reach) {
                heap_push(&heap, -(distance + radius), open.count);
                ARRAY_PUSH(open, inner);
            }
        }
    }
    bool unfinished = heap.count > 0;
    ARRAY_FREE(open);
    ARRAY_FREE(heap);
    if (near)
        return NEARNESS_NEAR;
    return unfinished ? NEARNESS_UNKNOWN : NEARNESS_FAR;
}
