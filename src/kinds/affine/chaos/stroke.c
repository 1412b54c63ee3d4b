#include "kinds/affine/chaos/stroke.h"

#include "kinds/affine/scene.h"

/* Radii are in nominal pixels. */
static const double CURVE_RADIUS = 0.7, STEM_RADIUS = 3.6, DUST_RADIUS = 1.6, POINT_RADIUS = 3.5;
static const double STEM_SLENDERNESS = 1.0 / 130; /* radius over length */
static const double MIN_RADIUS = 0.6; /* in real pixels: the least that hides aliasing */

static double state_radius(const Attractor *attractor, int state) {
    double exponent = attractor->measure.states[state].exponent;
    if (!attractor->contractive || exponent > 1.45)
        return 0;
    if (fabs(exponent - 1) < 1e-6 && attractor->bounds[state].radius > 0) {
        /* A straight set's box has its ends at two corners. */
        const Bound *bound = &attractor->bounds[state];
        bool straight = bound->radius > 0.999 * vec_length(bound->half) &&
                        attractor->graph->states[state].edge_count == 2;
        return straight ? STEM_RADIUS : CURVE_RADIUS;
    }
    return exponent < 0.45 ? POINT_RADIUS : exponent < 0.95 ? DUST_RADIUS : CURVE_RADIUS;
}

static double radius_in_pixels(const Scene *scene, const View *view, double radius) {
    double pixels =
        radius * scene->look.stroke * sqrt((double)view->width * view->height) / NOMINAL_PIXELS;
    double least = view->camera.perspective ? MIN_RADIUS : MIN_RADIUS / view->upsampling;
    return pixels > 0 ? double_max(pixels, least) : 0;
}

double stroke_max_radius(const Scene *scene, const View *view, int state) {
    return radius_in_pixels(scene, view, state_radius(&affine_scene(scene)->attractor, state));
}

/* The whole stem is the largest piece above this one that is still in the same component. */
static double stem_radius(const Attractor *attractor, const View *view, const Piece *piece) {
    const Edge *edges = attractor->graph->edges;
    const int *component = attractor->components.of_state;
    double distance =
        view->camera.perspective ? double_max(vec_length(piece->map.shift), 1e-300) : 1;
    double radius = 2 * attractor->bounds[piece->state].radius * piece->scale / distance *
                    NOMINAL_PIXELS * STEM_SLENDERNESS;
    for (const Address *address = &piece->address; address->parent && radius < STEM_RADIUS;
         address = address->parent) {
        int above = address->parent->parent ? edges[address->parent->edge].source : 0;
        if (component[above] != component[piece->state])
            break;
        radius /= attractor->measure.edges[address->edge].ratio;
    }
    return clamp(radius, CURVE_RADIUS, STEM_RADIUS);
}

StrokeWidth stroke_find(const Scene *scene, const View *view, const Piece *piece) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    double radius = state_radius(attractor, piece->state);
    if (radius == STEM_RADIUS)
        radius = stem_radius(attractor, view, piece);
    if (radius == 0 || scene->look.stroke == 0)
        return (StrokeWidth){0, 1};
    double codimension = 2 - attractor->measure.states[piece->state].exponent;
    return (StrokeWidth){radius_in_pixels(scene, view, radius), pow(2 * radius, codimension)};
}
