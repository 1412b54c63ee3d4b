#include "kinds/lsystem/partial_growth.h"

PartialGrowth partial_growth_make(const Scene *scene, const View *view, const LineStyle *style) {
    const Settings *settings = &scene->settings;
    return (PartialGrowth){settings->grown, style->plant, view,
                           vec(style->root.x, style->root.y, style->root.z), 1 / style->root.w};
}

/* The value of `grown` at which a plant comes to this point. */
static double plant_age(const PartialGrowth *growth, Vec3 point) {
    return double_min(vec_distance(point, growth->root) / growth->reach, 1) / (1 + LINE_OPENING);
}

bool partial_growth_stroke(const PartialGrowth *growth, Stroke *stroke, double radius_factors[2]) {
    radius_factors[0] = radius_factors[1] = 1;
    if (growth->grown >= 1)
        return true;
    double ages[2] = {stroke->progress[0], stroke->progress[1]};
    for (int end = 0; end < 2 && growth->plant; end++) {
        ages[end] = plant_age(growth, view_lift(growth->view, end ? stroke->to : stroke->from));
        /* Wood gains cross-section at an even rate. */
        radius_factors[end] =
            double_max(sqrt(double_max(growth->grown - ages[end], 0) / (1 - ages[end])),
                       LINE_MIN_RADIUS_FACTOR);
    }
    if (ages[0] >= growth->grown)
        return false;
    if (ages[1] > growth->grown)
        stroke->to =
            vec_mix(stroke->from, stroke->to, (growth->grown - ages[0]) / (ages[1] - ages[0]));
    return true;
}

void partial_growth_facet(const PartialGrowth *growth, double progress, Vec3 corners[3]) {
    if (growth->grown >= 1)
        return;
    double open = progress < growth->grown;
    if (growth->plant)
        open = clamp((growth->grown - plant_age(growth, corners[0])) * (1 + LINE_OPENING) /
                         LINE_OPENING,
                     0, 1);
    for (int i = 1; i < 3; i++)
        corners[i] = vec_mix(corners[0], corners[i], open);
}
