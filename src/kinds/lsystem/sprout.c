#include "kinds/lsystem/sprout.h"

/* In reaches: a leaf opens while the front goes this far past it. */
static const double OPENING = 0.25;
static const double THINNEST_SHOOT = 0.15; /* of its final radius */

Sprout sprout_make(const Scene *scene, const View *view, const Pen *pen) {
    const Settings *settings = &scene->settings;
    return (Sprout){settings->grown, pen->plant, view, vec(pen->root.x, pen->root.y, pen->root.z),
                    1 / pen->root.w};
}

/* The value of `grown` at which a plant comes to this point. */
static double plant_age(const Sprout *sprout, Vec3 point) {
    return double_min(vec_distance(point, sprout->root) / sprout->reach, 1) / (1 + OPENING);
}

bool sprout_stroke(const Sprout *sprout, Stroke *stroke, double girths[2]) {
    girths[0] = girths[1] = 1;
    if (sprout->grown >= 1)
        return true;
    double ages[2] = {stroke->progress[0], stroke->progress[1]};
    for (int end = 0; end < 2 && sprout->plant; end++) {
        ages[end] = plant_age(sprout, view_lift(sprout->view, end ? stroke->to : stroke->from));
        /* Wood gains cross-section at an even rate. */
        girths[end] = double_max(sqrt(double_max(sprout->grown - ages[end], 0) / (1 - ages[end])),
                                 THINNEST_SHOOT);
    }
    if (ages[0] >= sprout->grown)
        return false;
    if (ages[1] > sprout->grown)
        stroke->to =
            vec_mix(stroke->from, stroke->to, (sprout->grown - ages[0]) / (ages[1] - ages[0]));
    return true;
}

void sprout_facet(const Sprout *sprout, double progress, Vec3 corners[3]) {
    if (sprout->grown >= 1)
        return;
    double open = progress < sprout->grown;
    if (sprout->plant)
        open =
            clamp((sprout->grown - plant_age(sprout, corners[0])) * (1 + OPENING) / OPENING, 0, 1);
    for (int i = 1; i < 3; i++)
        corners[i] = vec_mix(corners[0], corners[i], open);
}
