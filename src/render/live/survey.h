/* A survey is a coarse picture of the middle of a view, made on the host, in which the autopilot
 * looks for the best place to head for. The kind's guide fills its cells. */
#pragma once

#include "render/live/guide.h"

enum { SURVEY_SIDE = 32 };

typedef struct SurveyCell {
    bool filled, eligible;
    Vec3 point;
    double merit; /* like all scores here, a logarithm */
    int steps;    /* for the guide's own use */
} SurveyCell;

typedef struct Survey {
    Rig rig; /* as it was at the beginning */
    View view;
    Vec3 aim;
    double freedom;
    Vec3 up, sun; /* under the world's light */
    SurveyCell cells[SURVEY_SIDE][SURVEY_SIDE];
} Survey;

/* Returns, for free(), an empty survey of what the rig sees now. The next aim will be within about
 * `freedom` heights of the picture from this one. Aims are in camera space. */
Survey *survey_new(const Rig *rig, double aspect, Vec3 aim, double freedom);

/* Where a point of camera space falls, in cells from the bottom left corner. */
Vec3 survey_project(const Survey *survey, Vec3 point);

/* A visible point of the set that has detail around it, or NULL if there is none. */
const SurveyCell *survey_choose(const Survey *survey, Random *random);
