#include "app/show/item.h"

#include "platform/file.h"

#include <string.h>

static const double GROWING_PART = 0.7, SEEDLING = 0.06; /* of the time; and of the plant */
static const double FIT_LAG = 0.5;                       /* seconds */
static const double CIRCLE_SPEED = 4;                    /* degrees a second */
static const double CIRCLE_CLEARANCE = 0.3; /* an eye that is nearer to the set might hit it */
static const double LONGEST_PAUSE = 5, PAUSE_PART = 0.12; /* on the whole, before a flight */
enum { USUAL_ITERATES = 5 };

static Document *item_open(const Playlist *playlist, const PlaylistItem *item,
                           const Options *options, double aspect, Error *error) {
    Overrides overrides = {.settings = item->settings, .entry = item->entry};
    const char *operand = item->operand;
    if (playlist->source.name) {
        file_locate(&overrides.arena, playlist->source.name, &operand);
        settings_locate_files(&overrides.settings, &overrides.arena, playlist->source.name);
    }
    settings_overlay(&overrides.settings, &options->asked.settings);
    for (int i = 0; i < item->morph_count; i++)
        overrides_set_let(&overrides, (Parameter){item->morphs[i].name, item->morphs[i].values[0]});
    Document *document = document_open(operand, &overrides, true, aspect, error);
    overrides_free(&overrides);
    return document;
}

/* The item's values replace the keys of the same let, at even times. */
static void morphs_add(ShowItem *act) {
    const Model *model = act->timeline.model;
    for (int i = 0; i < act->item->morph_count; i++) {
        const Morph *morph = &act->item->morphs[i];
        for (int let = 0; let < model->parameter_count; let++) {
            if (strcmp(model->parameters[let].name, morph->name) != 0)
                continue;
            Track *track = &act->timeline.lets[let];
            track->count = 0;
            for (int at = 0; at < morph->count && morph->count > 1; at++)
                ARRAY_PUSH(*track,
                           (Knot){act->seconds * at / (morph->count - 1), morph->values[at]});
        }
    }
}

static void iterates_add(ShowItem *act) {
    const Settings *settings = &act->origin->scene.settings;
    int last = settings_has(settings, SETTING_STEPS) ? settings->steps : USUAL_ITERATES;
    Track *track = act->timeline.settings[SETTING_STEPS];
    track->count = 0;
    for (int step = 0, stride = 1 + last / 64; step < last; step += stride)
        ARRAY_PUSH(*track, (Knot){act->seconds * (step + 0.5) / (last + 1), step});
    ARRAY_PUSH(*track, (Knot){act->seconds * (last + 0.5) / (last + 1), last});
    settings_drop(&act->origin->overrides.settings, SETTING_STEPS);
    settings_drop(&act->origin->input.asked.settings, SETTING_STEPS);
}

static void moment_format(const Overrides *moment, Text *spelling) {
    text_add(spelling, ";", 1);
    for (int i = 0; i < moment->lets.count; i++)
        text_printf(spelling, "%a;", moment->lets.items[i].value);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (settings_has(&moment->settings, id) && setting_scope(id) != SCOPE_CAMERA) {
            settings_format(&moment->settings, id, spelling);
            text_add(spelling, ";", 1);
        }
    }
}

/* Makes the document that of this time, unless only its camera differs. */
static bool show_item_restage(ShowItem *act, Error *error) {
    Overrides moment = {0};
    Text spelling = {0};
    timeline_lets(&act->timeline, act->time, &moment);
    timeline_settings(&act->timeline, act->time, &moment.settings);
    moment_format(&moment, &spelling);
    bool same = strcmp(spelling.bytes, text_string(&act->moment)) == 0;
    Document *next = same ? NULL : document_varied(act->origin, &moment, error);
    overrides_free(&moment);
    text_free(&act->moment);
    act->moment = spelling;
    if (!next)
        return same;
    Document *last = act->document;
    if (last && last->live) {
        live_restage(last->live, &next->scene);
        next->live = last->live;
        last->live = NULL;
        next->rig.camera = last->rig.camera;
    }
    document_free(last);
    act->document = next;
    act->changed = true;
    return true;
}

/* The model's own view comes when a plant is fully grown. */
static double circle_angle(const ShowItem *act) {
    return CIRCLE_SPEED * (act->time - GROWING_PART * act->seconds);
}

/* Puts the camera where this time wants it. A fitted one closes only the part `share` of the gap,
 * since the fit of a changing set trembles. */
static bool show_item_aim(ShowItem *act, double aspect, double share, Error *error) {
    Document *document = act->document;
    Scene *scene = &document->scene;
    if (act->timeline.moves) {
        Settings aim = timeline_resolve(&act->timeline, act->time, &document->input.model,
                                        &act->origin->input.asked.settings);
        settings_overlay(&scene->settings, &aim);
    }
    Rig rig;
    if (!rig_open(&rig, scene, aspect, error))
        return false;
    bool fitted = !act->timeline.moves && !settings_has(&scene->settings, SETTING_EYE) &&
                  !settings_has(&scene->settings, SETTING_WIDTH);
    if (fitted && share < 1)
        rig.camera.frame = affine_mix(&act->fit, &rig.camera.frame, share);
    act->fit = rig.camera.frame;
    if (act->circles)
        rig_orbit(&rig, circle_angle(act), 0);
    Affine back;
    const Affine *before = &document->rig.camera.frame;
    bool moved = vec_distance(before->shift, rig.camera.frame.shift) > 0;
    for (int i = 0; i < 3; i++)
        moved |= vec_distance(before->row[i], rig.camera.frame.row[i]) > 0;
    if (moved && affine_invert(before, 3, &back))
        act->motion = affine_compose(&rig.camera.frame, &back);
    rig.motion = affine_identity();
    document->rig = rig;
    return true;
}

static bool show_item_cast(ShowItem *act, Error *error) {
    const PlaylistItem *item = act->item;
    const Scene *scene = &act->document->scene;
    const Model *model = scene->model;
    bool morphs = false, iterates = scene->stepping == STEPPING_ITERATES;
    for (int i = 0; i < item->morph_count; i++)
        morphs |= item->morphs[i].count > 1;
    if (item->motion == MOTION_GROW && scene->stepping == STEPPING_NONE)
        return error_set(error, "%s: only L-systems and Hutchinson iterates can grow",
                         item->operand);
    if (item->motion == MOTION_FLY && morphs)
        return error_set(error, "%s: the autopilot cannot fly through a morph", item->operand);
    bool keyed = item->motion == MOTION_AUTO && model->key_count;
    bool grows = item->motion == MOTION_GROW || (item->motion == MOTION_AUTO && !keyed && !morphs);
    if (keyed && !item->timed && model->keys[model->key_count - 1].time > 0)
        act->seconds =
            model->keys[model->key_count - 1].time + double_min(item->fade, act->seconds);
    act->grows = grows && scene->stepping == STEPPING_GENERATIONS;
    act->circles = !keyed && (grows || morphs) && item->motion != MOTION_STILL &&
                   act->document->rig.camera.perspective &&
                   act->document->rig.clearance > CIRCLE_CLEARANCE;
    if (!keyed && !morphs && !(grows && iterates)) {
        act->flies = item->motion != MOTION_STILL && !act->grows;
        act->circles &= act->grows;
        return true;
    }
    act->origin = act->document;
    act->document = NULL;

    if (!keyed)
        act->origin->input.model.key_count = 0;
    timeline_open(&act->timeline, model);
    morphs_add(act);
    if (grows && iterates)
        iterates_add(act);
    return show_item_restage(act, error);
}

ShowItem *show_item_open(const Playlist *playlist, const PlaylistItem *item, const Options *options,
                         double aspect, Error *error) {
    if (item->fault) {
        error_format(error, "%s", item->fault);
        error->placed = true;
        return NULL;
    }
    ShowItem *act = NEW(ShowItem, 1);
    *act = (ShowItem){item, item_open(playlist, item, options, aspect, error),
                      .seconds = options->seconds > 0 ? options->seconds : item->seconds,
                      .motion = affine_identity()};
    if (act->document && show_item_cast(act, error))
        return act;
    show_item_free(act);
    return NULL;
}

void show_item_free(ShowItem *act) {
    if (!act)
        return;
    if (act->origin)
        timeline_close(&act->timeline);
    document_free(act->origin);
    document_free(act->document);
    text_free(&act->moment);
    free(act);
}

void show_item_light(ShowItem *act, Gpu *gpu, double aspect, const ShowItem *last) {
    Document *document = act->document;
    Error unused; /* the same camera was made when the act opened */
    if (document->aspect != aspect)
        rig_open(&document->rig, &document->scene, aspect, &unused);
    document->aspect = aspect;
    act->fit = document->rig.camera.frame;
    document_attach(document, gpu, last ? last->document : NULL);
    if (act->circles && !act->origin)
        rig_orbit(&document->rig, circle_angle(act), 0);
    if (act->flies)
        document->pilot = autopilot_new(&document->rig, aspect, act->seed);
}

static void show_item_grow(ShowItem *act) {
    Settings *settings = &act->document->scene.settings;
    double grown =
        double_min(SEEDLING + (1 - SEEDLING) * act->time / (GROWING_PART * act->seconds), 1);
    act->changed |= !settings_has(settings, SETTING_GROWN) || settings->grown != grown;
    settings->grown = grown;
    settings_mark(settings, SETTING_GROWN);
}

bool show_item_advance(ShowItem *act, double seconds, double step, double aspect, Error *error) {
    act->time += seconds;
    bool scripted = act->origin && !act->released;
    bool advanced = !scripted || (show_item_restage(act, error) &&
                                  show_item_aim(act, aspect, 1 - exp(-seconds / FIT_LAG), error));
    if (!advanced)
        show_item_release(act);
    if (act->grows)
        show_item_grow(act);
    Document *document = act->document;
    if (document->pilot && act->time > double_min(PAUSE_PART * act->seconds, LONGEST_PAUSE))
        autopilot_step(document->pilot, step);
    if (act->circles && !act->origin && !act->released)
        rig_orbit(&document->rig, CIRCLE_SPEED * seconds, 0);
    document->moved |= !act->released && (scripted || act->circles || document->pilot);
    if (!scripted)
        act->motion = rig_settle(&document->rig);
    return advanced;
}

void show_item_release(ShowItem *act) {
    autopilot_free(act->document->pilot);
    act->document->pilot = NULL;
    act->released = true;
}

LiveFrame show_item_draw(ShowItem *act, int width, int height, double seconds) {
    LiveRequest request = {
        act->document->rig.camera, act->motion, width, height, seconds, act->changed};
    act->motion = affine_identity();
    act->changed = false;
    return live_frame(act->document->live, &request);
}
