/* An L-system made ready to draw. */
#pragma once

#include "kinds/lsystem/model.h"
#include "lines_layouts.h"
#include "lsystem/drawing.h"
#include "render/light/occluders.h"
#include "render/method.h"

/* All of a drawing's marks, as resident.h uploads them. */
typedef struct {
    bool collected;
    ARRAY(LineStroke) strokes;
    ARRAY(LineMark) facets;
} DrawingMarks;

typedef struct {
    Drawing drawing;
    /* Filled on first use and kept, so that a show can have the walk done ahead, on another thread.
     */
    DrawingMarks *marks;
    OccluderTree *occluders; /* likewise */
    bool plant;              /* it branches, and its branches seldom meet again */
} LsystemScene;

static inline const LsystemScene *lsystem_scene(const Scene *scene) {
    return scene->data;
}

/* Fails, saying what to write, if no symbol of the model's L-system draws. */
bool lsystem_check_marks(const Model *model, Error *error);

/* The kind's functions of the same names. Preparing notes the step in the scene's settings, and
 * finishing gives a plant that has no palette one that runs from bark to leaf. */
bool lsystem_prepare(Scene *scene, Error *error);
bool lsystem_finish_scene(Scene *scene, Error *error);
void lsystem_warn(const Scene *scene, const View *view);
void lsystem_release(Scene *scene);
double lsystem_clearance(const Scene *scene, const Camera *camera);
void lsystem_bound_depths(const Scene *scene, View *view);

const OccluderTree *lsystem_occluders(const Scene *scene, const OccluderRequest *request,
                                      OccluderTree *spare);

extern const Method line_method, tube_method;
