/* Live frames, in the caller's own context. */
#include "lib/handle.h"

#include "engine/document.h"
#include "gpu/state.h"

static const double FIRST_ASPECT = 16.0 / 9; /* until a frame is drawn */
static const double LONGEST_AUTOPILOT = 60;  /* seconds in one call */

typedef struct LiveSession {
    Gpu gpu;
    Document *document; /* NULL until there is a model */
    double aspect;
    bool changed; /* the scene is not that of the last frame */
} LiveSession;

void handle_close_live(Frond *frond) {
    LiveSession *session = frond->live;
    frond->live = NULL;
    if (!session)
        return;
    document_free(session->document);
    gpu_stop(&session->gpu);
    free(session);
}

/* Moves the camera to where the input's settings put it, without preparing the scene again. That is
 * not possible at an address, or from a flat view to a perspective one. */
static bool camera_follow_settings(Document *document, const Input *input, double aspect) {
    Scene *scene = &document->scene;
    Settings wanted = input_settings(input), before = scene->settings;
    if (scene_is_deep(scene) || wanted.address ||
        camera_wants_perspective(&wanted, scene->model->space) != document->rig.camera.perspective)
        return false;
    settings_drop_camera(&scene->settings);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_scope(id) != SCOPE_CAMERA)
            settings_drop(&wanted, id);
    settings_overlay(&scene->settings, &wanted);
    if (!rig_jump(&document->rig, aspect, &(Error){0})) {
        scene->settings = before;
        return false;
    }
    autopilot_free(document->pilot);
    document->pilot = NULL;
    document->moved = false;
    document->aspect = aspect;
    return true;
}

static bool document_replace(LiveSession *session, Input *input, unsigned changed, Error *error) {
    Document *last = session->document;
    bool moved = last && last->moved && changed == CHANGED_LOOK;
    if (moved)
        rig_describe(&last->rig, &input->asked.settings, &input->asked.arena);
    Document *next = document_of_input(input, session->aspect, error);
    if (!next)
        return false;
    next->moved = moved;
    session->changed = last && changed == CHANGED_LOOK;
    if (session->changed)
        document_take_over(next, last);
    else
        document_attach(next, &session->gpu, last);
    document_free(last);
    session->document = next;
    return true;
}

/* Until the caller moves the camera, it is kept fitted to the picture's shape. */
static bool session_update(Frond *frond, Error *error) {
    LiveSession *session = frond->live;
    Document *document = session->document;
    if (!document)
        frond->changed |= CHANGED_MODEL;
    else if (!document->moved && document->aspect != session->aspect)
        frond->changed |= CHANGED_CAMERA;
    if (!frond->changed)
        return true;
    Input input;
    if (!handle_input(frond, &input, error))
        return false;
    bool updated = (document && frond->changed == CHANGED_CAMERA &&
                    camera_follow_settings(document, &input, session->aspect)) ||
                   document_replace(session, &input, frond->changed, error);
    overrides_free(&input.asked);
    if (updated)
        frond->changed = 0;
    return updated;
}

typedef struct LiveAction {
    void (*run)(LiveSession *session, const struct LiveAction *action);
    const char *refusal; /* NULL, or what is wrong with the arguments */
    double numbers[3];
    int width, height; /* 0 unless a frame is drawn */
    FrondFrame *frame;
} LiveAction;

static bool session_open(Frond *frond, Error *error) {
    LiveSession *session = NEW(LiveSession, 1);
    if (!gpu_start_borrowed(&session->gpu, context_find_function, error)) {
        free(session);
        return false;
    }
    session->aspect = FIRST_ASPECT;
    frond->live = session;
    return true;
}

static bool action_run(Frond *frond, void *arguments, Error *error) {
    const LiveAction *action = arguments;
    const double *numbers = action->numbers;
    if (action->refusal || !vec_finite(vec(numbers[0], numbers[1], numbers[2])))
        return error_set(error, "%s", action->refusal ? action->refusal : "a number is not finite");
    if (!frond->live && !session_open(frond, error))
        return false;
    if (!glGetString(GL_VERSION))
        return error_set(error, "no OpenGL context is current on this thread");
    LiveSession *session = frond->live;
    if (int_max(action->width, action->height) > session->gpu.limits.texture_side)
        return error_set(error, "a frame of %dx%d is past this device's limit of %d pixels a side",
                         action->width, action->height, session->gpu.limits.texture_side);
    if (action->width)
        session->aspect = (double)action->width / action->height;
    if (!session_update(frond, error))
        return false;
    action->run(session, action);
    if (gpu_check(&session->gpu, error))
        return true;
    handle_close_live(frond);
    return false;
}

/* The state is put back even if the call runs out of memory. */
static bool action_call(Frond *frond, const LiveAction *action) {
    GlState state;
    bool saved = gl_state_save(&state, context_find_function);
    bool done = call_here(frond, action_run, (void *)action);
    if (saved)
        gl_state_restore(&state);
    return done;
}

static void frame_draw(LiveSession *session, const LiveAction *action) {
    Document *document = session->document;
    Affine motion = rig_settle(&document->rig);
    LiveRequest request = {document->rig.camera, motion,          action->width, action->height,
                           action->numbers[0],   session->changed};
    LiveFrame frame = live_frame(document->live, &request);
    session->changed = false;
    resource_lend(&session->gpu, frame.picture);
    *action->frame = (FrondFrame){frame.picture->texture, frame.picture->width,
                                  frame.picture->height, frame.converged};
}

bool frond_live_draw(Frond *frond, int width, int height, double seconds, FrondFrame *frame) {
    const char *refusal = !frame                    ? "no frame was given to fill"
                          : width < 1 || height < 1 ? "a frame needs at least one pixel each way"
                          : !(seconds > 0)          ? "a frame needs some time"
                                                    : NULL;
    return action_call(frond, &(LiveAction){frame_draw, refusal, {seconds}, width, height, frame});
}

/* For a move by the caller, which the autopilot would not know of. */
static Rig *rig_steered(LiveSession *session) {
    Document *document = session->document;
    autopilot_free(document->pilot);
    document->pilot = NULL;
    document->moved = true;
    return &document->rig;
}

static void camera_move(LiveSession *session, const LiveAction *action) {
    Rig *rig = rig_steered(session);
    Vec3 step = vec_min(vec_max(vec(action->numbers[0], action->numbers[1], action->numbers[2]),
                                vec(-1e6, -1e6, -1e6)),
                        vec(1e6, 1e6, 1e6));
    if (rig->camera.perspective)
        rig_fly(rig, step);
    else
        rig_pan(rig, step.x, step.y);
}

bool frond_live_move(Frond *frond, double right, double up, double forward) {
    return action_call(frond, &(LiveAction){camera_move, .numbers = {right, up, forward}});
}

static void camera_turn(LiveSession *session, const LiveAction *action) {
    Rig *rig = rig_steered(session);
    rig_look(rig, action->numbers[0], action->numbers[1]);
    rig_roll(rig, action->numbers[2]);
}

bool frond_live_turn(Frond *frond, double right, double up, double roll) {
    return action_call(frond, &(LiveAction){camera_turn, .numbers = {right, up, roll}});
}

static void camera_zoom(LiveSession *session, const LiveAction *action) {
    rig_zoom(rig_steered(session), action->numbers[0], 0, 0);
}

bool frond_live_zoom(Frond *frond, double factor) {
    return action_call(frond, &(LiveAction){camera_zoom,
                                            factor > 0 ? NULL : "a zoom's factor must be above 0",
                                            {factor}});
}

static void autopilot_steer(LiveSession *session, const LiveAction *action) {
    Document *document = session->document;
    if (!document->pilot)
        document->pilot =
            autopilot_new(&document->rig, session->aspect, document->scene.settings.seed);
    autopilot_step(document->pilot, action->numbers[0]);
    document->moved = true;
}

bool frond_live_autopilot(Frond *frond, double seconds) {
    bool valid = seconds >= 0 && seconds <= LONGEST_AUTOPILOT;
    return action_call(
        frond, &(LiveAction){autopilot_steer,
                             valid ? NULL : "the autopilot steers for 0 to 60 seconds at a time",
                             {seconds}});
}

static bool end_run(Frond *frond, void *arguments, Error *error) {
    (void)arguments, (void)error;
    handle_close_live(frond);
    return true;
}

void frond_live_end(Frond *frond) {
    call_here(frond, end_run, NULL);
}
