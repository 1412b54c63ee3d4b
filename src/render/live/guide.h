/* What the autopilot needs to know of a kind of model. */
#pragma once

#include "render/live/rig.h"

typedef enum {
    COURSE_STILL,
    COURSE_TOUR, /* turns the subject and magnifies it gently */
    COURSE_DIVE, /* goes down into it, toward what each survey finds */
} Course;

struct Survey;
struct SurveyCell;

typedef struct AutopilotGuide {
    Course (*course)(const Rig *rig);

    /* A kind that dives needs these four, which fill the cells of surveys; see survey.h. */
    void *(*create)(const Rig *rig);
    void (*destroy)(void *instance);
    void (*begin)(void *instance, const struct Survey *survey);
    /* Does at most this share of the largest survey, and returns whether it is finished. */
    bool (*advance)(void *instance, struct Survey *survey, double share);

    /* The rest may be NULL. This one hears which cell was chosen, or NULL if none would do. */
    void (*learn)(void *instance, const struct SurveyCell *chosen);
    /* Roughly, the point of the set that is closest to the origin of camera space. A dive in
     * perspective needs it. */
    Vec3 (*nearest)(const Rig *rig);
    /* A point of the set, for a subject that lists none. */
    Vec3 (*sample)(const Scene *scene, Random *random);
    /* Whether a closer look at a set that is not worth a dive would show nothing new. */
    bool (*is_plain)(const Scene *scene);
} AutopilotGuide;

static inline const AutopilotGuide *scene_guide(const Scene *scene) {
    static const AutopilotGuide none = {0};
    return scene->model->kind->guide ? scene->model->kind->guide : &none;
}
