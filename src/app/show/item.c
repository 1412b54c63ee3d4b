#include "app/show/item.h"

#include "platform/file.h"

#include <string.h>

static const double GROWING_PART = 0.7,
                    INITIAL_GROWTH = 0.06; /* of the item's time; of the plant */
static const double FIT_LAG = 0.5;         /* seconds */
static const double ORBIT_SPEED = 4;       /* degrees a second */
static const double ORBIT_CLEARANCE = 0.3; /* an eye that is nearer to the set might hit it */
static const double MAX_PAUSE = 5, PAUSE_PART = 0.12; /* before a flight starts */
enum { DEFAULT_ITERATES = 5 };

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
static void morphs_add(ShowItem *show_item) {
    const Model *model = show_item->timeline.model;
    for (int i = 0; i < show_item->item->morph_count; i++) {
        const Morph *morph = &show_item->item->morphs[i];
        for (int let = 0; let < model->parameter_count; let++) {
            if (strcmp(model->parameters[let].name, morph->name) != 0)
                continue;
            Track *track = &show_item->timeline.lets[let];
            track->count = 0;
            for (int at = 0; at < morph->count && morph->count > 1; at++)
                ARRAY_PUSH(*track,
                           (Knot){show_item->seconds * at / (morph->count - 1), morph->values[at]});
        }
    }
}

static void iterates_add(ShowItem *show_item) {
    const Settings *settings = &show_item->base->scene.settings;
    int last = settings_has(settings, SETTING_STEPS) ? settings->steps : DEFAULT_ITERATES;
    Track *track = show_item->timeline.settings[SETTING_STEPS];
    track->count = 0;
    for (int step = 0, stride = 1 + last / 64; step < last; step += stride)
        ARRAY_PUSH(*track, (Knot){show_item->seconds * (step + 0.5) / (last + 1), step});
    ARRAY_PUSH(*track, (Knot){show_item->seconds * (last + 0.5) / (last + 1), last});
    settings_drop(&show_item->base->overrides.settings, SETTING_STEPS);
    settings_drop(&show_item->base->input.asked.settings, SETTING_STEPS);
}

static void variation_format(const Overrides *variation, Text *formatted) {
    text_add(formatted, ";", 1);
    for (int i = 0; i < variation->lets.count; i++)
        text_printf(formatted, "%a;", variation->lets.items[i].value);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (settings_has(&variation->settings, id) && setting_scope(id) != SCOPE_CAMERA) {
            settings_format(&variation->settings, id, formatted);
            text_add(formatted, ";", 1);
        }
    }
}

/* Rebuilds the document for the current time, unless only its camera has changed. */
static bool show_item_rebuild(ShowItem *show_item, Error *error) {
    Overrides variation = {0};
    Text formatted = {0};
    timeline_lets(&show_item->timeline, show_item->time, &variation);
    timeline_settings(&show_item->timeline, show_item->time, &variation.settings);
    variation_format(&variation, &formatted);
    bool same = strcmp(formatted.bytes, text_string(&show_item->variation)) == 0;
    Document *next = same ? NULL : document_varied(show_item->base, &variation, error);
    overrides_free(&variation);
    text_free(&show_item->variation);
    show_item->variation = formatted;
    if (!next)
        return same;
    Document *last = show_item->document;
    if (last && last->live) {
        document_take_over(next, last);
        next->rig.camera = last->rig.camera;
    }
    document_free(last);
    show_item->document = next;
    show_item->changed = true;
    return true;
}

/* The model's own view comes when a plant is fully grown. */
static double orbit_angle(const ShowItem *show_item) {
    return ORBIT_SPEED * (show_item->time - GROWING_PART * show_item->seconds);
}

/* Places the camera for the current time. A fitted camera moves only the fraction `share` of the
 * way there, since the fit to a changing set jitters. */
static bool show_item_place_camera(ShowItem *show_item, double aspect, double share, Error *error) {
    Document *document = show_item->document;
    Scene *scene = &document->scene;
    if (show_item->timeline.moves) {
        Settings aim =
            timeline_resolve(&show_item->timeline, show_item->time, &document->input.model,
                             &show_item->base->input.asked.settings);
        settings_overlay(&scene->settings, &aim);
    }
    Rig rig;
    if (!rig_open(&rig, scene, aspect, error))
        return false;
    bool fitted = !show_item->timeline.moves && !settings_has(&scene->settings, SETTING_EYE) &&
                  !settings_has(&scene->settings, SETTING_WIDTH);
    if (fitted && share < 1)
        rig.camera.frame = affine_mix(&show_item->fit, &rig.camera.frame, share);
    show_item->fit = rig.camera.frame;
    if (show_item->orbits)
        rig_orbit(&rig, orbit_angle(show_item), 0);
    show_item->motion = camera_motion(&document->rig.camera, &rig.camera);
    rig.motion = affine_identity();
    document->rig = rig;
    return true;
}

static bool show_item_choose_motion(ShowItem *show_item, Error *error) {
    const PlaylistItem *item = show_item->item;
    const Scene *scene = &show_item->document->scene;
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
    bool loops = item->motion == MOTION_AUTO && model->loop_count;
    morphs |= loops || (item->motion == MOTION_AUTO && item->slider_count);
    bool grows = item->motion == MOTION_GROW || (item->motion == MOTION_AUTO && !keyed && !morphs);
    if (keyed && !item->timed && model->keys[model->key_count - 1].time > 0)
        show_item->seconds =
            model->keys[model->key_count - 1].time + double_min(item->fade, show_item->seconds);
    show_item->grows = grows && scene->stepping == STEPPING_GENERATIONS;
    show_item->orbits = !keyed && (grows || morphs) && item->motion != MOTION_STILL &&
                        show_item->document->rig.camera.perspective &&
                        show_item->document->rig.clearance > ORBIT_CLEARANCE;
    if (!keyed && !morphs && !(grows && iterates)) {
        show_item->flies = item->motion != MOTION_STILL && !show_item->grows;
        show_item->orbits &= show_item->grows;
        return true;
    }
    show_item->base = show_item->document;
    show_item->document = NULL;

    if (!keyed)
        show_item->base->input.model.key_count = 0;
    timeline_open(&show_item->timeline, model, loops ? show_item->seconds : 0);
    morphs_add(show_item);
    if (grows && iterates)
        iterates_add(show_item);
    return show_item_rebuild(show_item, error);
}

static bool ranges_find(ShowItem *show_item, Error *error) {
    const PlaylistItem *item = show_item->item;
    for (int i = 0; i < item->slider_count; i++) {
        Parameter range = item->sliders[i].let;
        const Parameter *let = model_find_let(&show_item->document->input.model, range.name);
        if (!let)
            return error_set(error, "%s has no let '%s' for its slider", item->operand, range.name);
        range = range.low < range.high ? range : parameter_with_range(*let);
        show_item->ranges[i][0] = range.low;
        show_item->ranges[i][1] = range.high;
    }
    return true;
}

ShowItem *show_item_open(const Playlist *playlist, const PlaylistItem *item, const Options *options,
                         double aspect, Error *error) {
    if (item->fault) {
        error_format(error, "%s", item->fault);
        error->placed = true;
        return NULL;
    }
    ShowItem *show_item = NEW(ShowItem, 1);
    *show_item = (ShowItem){item, item_open(playlist, item, options, aspect, error),
                            .seconds = options->seconds > 0 ? options->seconds : item->seconds,
                            .motion = affine_identity()};
    if (show_item->document && ranges_find(show_item, error) &&
        show_item_choose_motion(show_item, error))
        return show_item;
    show_item_free(show_item);
    return NULL;
}

void show_item_free(ShowItem *show_item) {
    if (!show_item)
        return;
    if (show_item->base)
        timeline_close(&show_item->timeline);
    document_free(show_item->base);
    document_free(show_item->document);
    text_free(&show_item->variation);
    free(show_item);
}

void show_item_attach(ShowItem *show_item, Gpu *gpu, double aspect, const ShowItem *last) {
    Document *document = show_item->document;
    Error unused; /* the same camera was made when the item opened */
    if (document->aspect != aspect)
        rig_open(&document->rig, &document->scene, aspect, &unused);
    document->aspect = aspect;
    show_item->fit = document->rig.camera.frame;
    document_attach(document, gpu, last ? last->document : NULL);
    if (show_item->orbits && !show_item->base)
        rig_orbit(&document->rig, orbit_angle(show_item), 0);
    if (show_item->flies)
        document->pilot = autopilot_new(&document->rig, aspect, show_item->seed);
}

static void show_item_grow(ShowItem *show_item) {
    Settings *settings = &show_item->document->scene.settings;
    double grown = double_min(INITIAL_GROWTH + (1 - INITIAL_GROWTH) * show_item->time /
                                                   (GROWING_PART * show_item->seconds),
                              1);
    show_item->changed |= !settings_has(settings, SETTING_GROWN) || settings->grown != grown;
    settings->grown = grown;
    settings_mark(settings, SETTING_GROWN);
}

bool show_item_advance(ShowItem *show_item, double seconds, double step, double aspect,
                       Error *error) {
    show_item->time += seconds;
    bool scripted = show_item->base && !show_item->released;
    bool advanced = !scripted ||
                    (show_item_rebuild(show_item, error) &&
                     show_item_place_camera(show_item, aspect, 1 - exp(-seconds / FIT_LAG), error));
    if (!advanced)
        show_item_release(show_item);
    if (show_item->grows)
        show_item_grow(show_item);
    Document *document = show_item->document;
    if (document->pilot && show_item->time > double_min(PAUSE_PART * show_item->seconds, MAX_PAUSE))
        autopilot_step(document->pilot, step);
    if (show_item->orbits && !show_item->base && !show_item->released)
        rig_orbit(&document->rig, ORBIT_SPEED * seconds, 0);
    document->moved |= !show_item->released && (scripted || show_item->orbits || document->pilot);
    if (!scripted)
        show_item->motion = rig_settle(&document->rig);
    return advanced;
}

void show_item_release(ShowItem *show_item) {
    autopilot_free(show_item->document->pilot);
    show_item->document->pilot = NULL;
    show_item->released = true;
}

LiveFrame show_item_draw(ShowItem *show_item, int width, int height, double seconds,
                         double host_slack) {
    LiveRequest request = {show_item->document->rig.camera,
                           show_item->motion,
                           width,
                           height,
                           seconds,
                           show_item->changed,
                           host_slack};
    show_item->motion = affine_identity();
    show_item->changed = false;
    LiveFrame frame = live_frame(show_item->document->live, &request);
    show_item->host_seconds = frame.host_seconds;
    return frame;
}
