#include "support/path_tracer.h"

#include <stddef.h>

typedef struct {
    const MatteBox *box;
    double distance;
    Vec3 normal;
} BoxHit;

static BoxHit nearest_hit(const MatteWorld *world, Vec3 origin, Vec3 direction) {
    BoxHit hit = {NULL, INFINITY};
    for (const MatteBox *box = world->boxes; box < world->boxes + world->box_count; box++) {
        double enter = 0, leave = INFINITY;
        int face = -1;
        for (int i = 0; i < 3; i++) {
            double a = (box->low.at[i] - origin.at[i]) / direction.at[i],
                   b = (box->high.at[i] - origin.at[i]) / direction.at[i];
            face = fmin(a, b) > enter ? i : face;
            enter = fmax(fmin(a, b), enter);
            leave = fmin(fmax(a, b), leave);
        }
        if (face >= 0 && enter <= leave && enter < hit.distance) {
            hit = (BoxHit){box, enter};
            hit.normal.at[face] = direction.at[face] > 0 ? -1 : 1;
        }
    }
    return hit;
}

/* A normal plus a uniform point of the sphere has Lambert's distribution. */
static Vec3 lambert_direction(Vec3 normal, Random *random) {
    double z = 2 * random_unit(random) - 1, angle = 2 * PI * random_unit(random),
           ring = sqrt(1 - z * z);
    return vec_unit(vec_add(normal, vec(ring * cos(angle), ring * sin(angle), z)));
}

double path_trace(const MatteWorld *world, Vec3 origin, Vec3 direction, Random *random) {
    double sum = 0, throughput = 1;
    for (int surfaces = 0;; surfaces++) {
        BoxHit hit = nearest_hit(world, origin, direction);
        sum += throughput * (hit.box ? hit.box->emission : world->sky);
        if (!hit.box || surfaces > world->bounces)
            return sum;
        origin = vec_add_scaled(vec_add_scaled(origin, direction, hit.distance), hit.normal, 1e-9);
        throughput *= hit.box->albedo;
        if (!nearest_hit(world, origin, world->sun).box)
            sum += throughput * world->sunlight * fmax(vec_dot(hit.normal, world->sun), 0);
        direction = lambert_direction(hit.normal, random);
    }
}
