/* A kind of model: how it is read, described, written and made ready to draw. Each kind has a
 * folder of src/kinds/ and a row in kinds/kinds.c. The tiers below those know a model only through
 * this descriptor, so the types of later tiers are only declared here. */
#pragma once

#include "base/random.h"
#include "model/model.h"

struct AutopilotGuide;
struct Camera;
struct cJSON;
struct Method;
struct OccluderRequest;
struct OccluderTree;
struct Reading;
struct Scene;
struct View;

/* A line of a .frond text. The reader starts after the keyword, and stops before the line's end. */
typedef struct {
    const char *keyword;
    bool (*read)(struct Reading *reading);
    bool once;
} Statement;

typedef struct {
    const Settings *settings; /* the model's, under those that were asked for */
    bool json;                /* otherwise the report is laid out for reading */
} DescribeRequest;

enum { KIND_MAX_METHODS = 8 };

struct ModelKind {
    const char *name;
    /* Required: adds what `frond info` says of the model. An error need not name the model. */
    bool (*describe)(const Model *model, const DescribeRequest *request, struct cJSON *report,
                     Error *error);
    /* Required: fills the scene's `subject`, and whatever else of it applies. On failure only the
     * scene's arena is freed. */
    bool (*prepare)(struct Scene *scene, Error *error);
    /* Required: picks one of `methods` for a prepared scene. */
    const struct Method *(*choose_method)(const struct Scene *scene);
    const struct Method *methods[KIND_MAX_METHODS];

    /* All the rest may be NULL. */

    /* These make a text a model of this kind, and fill its `data` and `space`. A NULL keyword ends
     * them. */
    const Statement *statements;
    bool one_statement; /* any one of them is the whole model */
    /* Runs when the whole text has been read. */
    bool (*finish_reading)(struct Reading *reading);
    /* Appends a model that came from another program's file as such statements. */
    void (*write)(const Model *model, Text *text);
    /* Appends the text of the model that a click on this point opens. False if there is none. */
    bool (*pick)(const Model *model, Vec3 point, Text *text);

    /* Runs when the scene has its look. After a failure the scene is released. */
    bool (*finish_scene)(struct Scene *scene, Error *error);
    void (*release)(struct Scene *scene);
    /* These replace or refine scene.h's, which know only the subject's box. */
    bool (*camera)(const struct Scene *scene, const Settings *settings, double aspect,
                   struct Camera *camera, Error *error);
    double (*clearance)(const struct Scene *scene, const struct Camera *camera);
    void (*bound_depths)(const struct Scene *scene, struct View *view);
    /* Required of a kind that has solids: what casts shadows around a view. It returns `tree`
     * refilled, or a fixed tree of the scene's own. */
    const struct OccluderTree *(*occluders)(const struct Scene *scene,
                                            const struct OccluderRequest *request,
                                            struct OccluderTree *tree);
    /* Logs a warning if a still of this view will disappoint. */
    void (*warn)(const struct Scene *scene, const struct View *view);

    /* For a kind with a floating origin, which alone takes the setting `address`. `follow` moves
     * the origin near the camera and keeps the scene's `origin_depth`; the camera then sees the
     * same. */
    void (*follow)(struct Scene *scene, struct Camera *camera);
    void (*format_address)(const struct Scene *scene, Text *address);

    const struct AutopilotGuide *guide; /* without one, the autopilot tours the subject */
};

/* What the kind's statements stored, or NULL if the model is of another kind. */
static inline const void *model_data(const Model *model, const ModelKind *kind) {
    return model->kind == kind ? model->data : NULL;
}
