#include "formats/convert/shape.h"

#include "base/heap.h"

enum { MAX_SEARCHED = 20000, MAX_DESCENTS = 4000 };

ShapeTerm term_of_shape(const CompoundShape *shape) {
    return (ShapeTerm){.shape = shape, .place = affine_identity(), .scale = 1};
}

ShapeTerm term_transformed(ShapeTerm term, const Affine *place, double scale) {
    if (term.shape) {
        term.place = affine_compose(place, &term.place);
        term.scale *= scale;
    }
    for (int i = 0; !term.shape && i < term.corner_count; i++)
        term.corners[i] = affine_apply(place, term.corners[i]);
    return term;
}

Vec3 term_origin(const ShapeTerm *term) {
    return term->shape ? term->place.shift : term->corners[0];
}

double term_radius(const ShapeTerm *term) {
    if (term->shape)
        return term->scale * term->shape->radius;
    double radius = 0;
    for (int i = 1; i < term->corner_count; i++)
        radius = double_max(radius, vec_distance(term->corners[0], term->corners[i]));
    return radius;
}

static double centroid_weight(int centroid, int position) {
    double unit =
        hash_to_unit(hash_combine(hash_combine(7, (uint64_t)centroid), (uint64_t)position));
    return 0.05 + unit * unit * unit;
}

static Vec3 term_centroid(const ShapeTerm *term, int centroid) {
    if (term->shape)
        return affine_apply(&term->place, term->shape->centroids[centroid]);
    Vec3 point = term->corners[0];
    for (int i = 1; i < term->corner_count; i++)
        point = vec_mix(point, term->corners[i], centroid_weight(centroid, -i));
    return point;
}

void shape_measure(CompoundShape *shape) {
    double totals[SHAPE_CENTROIDS] = {0};
    for (int i = 0; i < shape->term_count; i++) {
        const ShapeTerm *term = &shape->terms[i];
        if (term->shape)
            shape->radius =
                double_max(shape->radius, vec_length(term->place.shift) + term_radius(term));
        shape->height = int_max(shape->height, term->shape ? term->shape->height + 1 : 0);
        for (int k = 0; !term->shape && k < term->corner_count; k++)
            shape->radius = double_max(shape->radius, vec_length(term->corners[k]));
        for (int k = 0; k < SHAPE_CENTROIDS; k++) {
            double weight = centroid_weight(k, i);
            totals[k] += weight;
            shape->centroids[k] =
                vec_mix(shape->centroids[k], term_centroid(term, k), weight / totals[k]);
        }
    }
}

static Vec3 vec_reject(Vec3 v, Vec3 unit) {
    return vec_add_scaled(v, unit, -vec_dot(v, unit));
}

/* The centroid that lies farthest from the span of the first `known` axes, and how far. */
static int centroid_farthest(const CompoundShape *shape, const Affine *axes, int known,
                             double *distance) {
    int best = 0;
    *distance = 0;
    for (int k = 0; k < SHAPE_CENTROIDS; k++) {
        Vec3 rest = shape->centroids[k];
        for (int i = 0; i < known; i++)
            rest = vec_reject(rest, axes->row[i]);
        if (vec_length(rest) > *distance) {
            *distance = vec_length(rest);
            best = k;
        }
    }
    return best;
}

/* A step of Gram and Schmidt's process. With no centroid to go by, any right-handed axis will do.
 */
static void axes_extend(Affine *axes, int known, const Vec3 *centroid) {
    Vec3 first = axes->row[0], axis = vec(1, 0, 0);
    if (centroid)
        axis = *centroid;
    else if (known == 1)
        axis = vec_cross(fabs(first.z) < 0.9 ? vec(0, 0, 1) : vec(1, 0, 0), first);
    else if (known == 2)
        axis = vec_cross(first, axes->row[1]);
    for (int i = 0; i < 2 * known; i++) /* twice, against cancellation */
        axis = vec_reject(axis, axes->row[i % known]);
    axes->row[known] = vec_unit(axis);
}

/* The same centroids give each shape orthonormal axes, the rows of A and B; the turn is B^T A. */
bool shape_match(const CompoundShape *from, const CompoundShape *to, int space, double tolerance,
                 Affine *place) {
    if (!(from->radius > 0 && to->radius > 0))
        return false;
    double scale = to->radius / from->radius, slack = tolerance * to->radius;
    if (fabs(scale * vec_length(from->centroids[0]) - vec_length(to->centroids[0])) > slack)
        return false;
    Affine axes[2] = {affine_identity(), affine_identity()};
    for (int known = 0; known < space; known++) {
        double distance;
        int k = centroid_farthest(from, &axes[0], known, &distance);
        bool significant = scale * distance > slack / 4;
        axes_extend(&axes[0], known, significant ? &from->centroids[k] : NULL);
        axes_extend(&axes[1], known, significant ? &to->centroids[k] : NULL);
    }
    *place = (Affine){0};
    for (int i = 0; i < 3; i++) {
        Vec3 column = vec(axes[1].row[0].at[i], axes[1].row[1].at[i], axes[1].row[2].at[i]);
        place->row[i] = vec_scale(affine_apply_transpose(&axes[0], column), scale);
    }
    for (int k = 0; k < SHAPE_CENTROIDS; k++)
        if (!(vec_distance(affine_apply_linear(place, from->centroids[k]), to->centroids[k]) <=
              slack))
            return false;
    return true;
}

Vec3 term_sample(ShapeTerm term, double resolution, Random *random) {
    for (int i = 0; i < MAX_DESCENTS && term.shape && term_radius(&term) > resolution; i++) {
        const CompoundShape *shape = term.shape;
        const ShapeTerm *chosen = shape->terms;
        double total = 0;
        for (const ShapeTerm *candidate = chosen; candidate < shape->terms + shape->term_count;
             candidate++) {
            double weight = term_radius(candidate) + shape->radius / (8.0 * shape->term_count);
            total += weight;
            chosen = random_unit(random) * total < weight ? candidate : chosen;
        }
        term = term_transformed(*chosen, &term.place, term.scale);
    }
    Vec3 point = term_origin(&term);
    for (int i = 1; !term.shape && i < term.corner_count; i++)
        point = vec_mix(point, term.corners[i], random_unit(random));
    return point;
}

static double primitive_distance(const ShapeTerm *term, Vec3 point) {
    const Vec3 *corners = term->corners;
    Vec3 normal = vec(0, 0, 0);
    if (term->corner_count == 3)
        normal = vec_unit(vec_cross(vec_unit(vec_sub(corners[1], corners[0])),
                                    vec_unit(vec_sub(corners[2], corners[0]))));
    double distance = INFINITY;
    bool over = true; /* the triangle's face */
    for (int i = 0; i < term->corner_count; i++) {
        Vec3 side = vec_sub(corners[(i + 1) % term->corner_count], corners[i]);
        Vec3 offset = vec_sub(point, corners[i]);
        double along = clamp(vec_dot(offset, side) / vec_dot(side, side), 0, 1);
        distance = double_min(distance, vec_length(vec_add_scaled(offset, side, -along)));
        over &= vec_dot(vec_cross(side, offset), normal) > 0;
    }
    return over ? fabs(vec_dot(vec_sub(point, corners[0]), normal)) : distance;
}

/* Opens first the ball whose far side is nearest, which leads straight down to small ones. */
Proximity term_proximity(ShapeTerm term, Vec3 point, double reach) {
    CompoundShape whole = {.terms = &term, .term_count = 1};
    ShapeTerms open = {0};
    Heap heap = {0};
    ARRAY_PUSH(open, term_of_shape(&whole));
    heap_push(&heap, 0, 0);
    bool near = false;
    for (int searched = 0; heap.count && !near && searched < MAX_SEARCHED;) {
        ShapeTerm owner = open.items[heap_pop(&heap).value];
        for (int i = 0; i < owner.shape->term_count && !near; i++, searched++) {
            ShapeTerm inner = term_transformed(owner.shape->terms[i], &owner.place, owner.scale);
            if (!inner.shape) {
                near = primitive_distance(&inner, point) <= reach;
                continue;
            }
            double distance = vec_distance(inner.place.shift, point), radius = term_radius(&inner);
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
        return PROXIMITY_NEAR;
    return unfinished ? PROXIMITY_UNKNOWN : PROXIMITY_FAR;
}
