#include "app/film/plan.h"

#include "platform/file.h"

#include <ctype.h>
#include <string.h>

enum {
    DEFAULT_FPS = 30,
    DEFAULT_SECONDS = 10,
    DEFAULT_SUBFRAMES = 8,
    MAX_SUBFRAMES = 256,
    MAX_FRAMES = 10000000,
};

static bool shutter_read(FilmPlan *plan, const FilmOptions *options, Error *error) {
    double part = 0;
    if (options->shutter && (!text_numbers(options->shutter, &part, 1) || part < 0 || part > 1))
        return error_usage(error, "--shutter takes a part of the frame's time, 0 to 1, not '%s'%s",
                           options->shutter,
                           text_comma_hint(options->shutter, strlen(options->shutter)));
    if (options->subframes > 0 && !options->shutter)
        return error_usage(error, "--subframes needs --shutter");
    if (options->subframes > MAX_SUBFRAMES)
        return error_usage(error, "--subframes is past the limit of %d", MAX_SUBFRAMES);
    int subframes = options->subframes > 0 ? (int)options->subframes : DEFAULT_SUBFRAMES;
    plan->format.shutter = part / plan->fps;
    plan->format.subframes = part > 0 ? subframes : 1;
    return true;
}

static bool live_check(const Options *options, Error *error) {
    const FilmOptions *film = &options->film;
    const char *refused = film->shutter                  ? "--shutter"
                          : film->subframes > 0          ? "--subframes"
                          : film->projection             ? "--projection"
                          : options->asked.settings.bits ? "--bits 16"
                                                         : NULL;
    return !film->live || !refused ||
           error_usage(error, "--live cannot go with %s: it draws only what the window can",
                       refused);
}

static bool format_read(FilmPlan *plan, const Options *options, bool png, Error *error) {
    static const int sizes[][2] = {[PROJECTION_PLAIN] = {1280, 720},
                                   [PROJECTION_EQUIRECT] = {2048, 1024},
                                   [PROJECTION_DOME] = {1024, 1024}};

    const Settings *settings = &options->asked.settings;
    const char *projection = options->film.projection;
    FrameFormat *format = &plan->format;
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (settings_has(settings, id) && (setting_table[id].flags & SETTING_OF_STILLS))
            return error_usage(
                error, "film does not take --%s%s", setting_name(id),
                id != SETTING_TIME
                    ? ""
                    : "; --seconds or --frames sets its length, and --spp its quality");
    if (settings->bits && !png)
        return error_usage(error, "--bits 16 needs PNG frames");
    Suggestion suggestion = {projection};
    for (Projection kind = PROJECTION_EQUIRECT; projection && kind <= PROJECTION_DOME; kind++) {
        suggestion_offer(&suggestion, projection_name(kind));
        if (strcmp(projection, projection_name(kind)) == 0)
            format->projection = kind;
    }
    if (projection && format->projection == PROJECTION_PLAIN)
        return error_usage(error, "--projection takes equirect or dome, not '%s'%s", projection,
                           suggestion_hint(&suggestion));
    const int *size =
        settings_has(settings, SETTING_SIZE) ? settings->size : sizes[format->projection];
    format->width = size[0];
    format->height = size[1];
    format->live = options->film.live;
    format->bits = settings->bits ? 16 : 8;
    return shutter_read(plan, &options->film, error);
}

/* "A", "A-B" or "A-". */
static bool range_parse(const char *text, long long end, long long *first, long long *last) {
    char *rest;
    *last = *first = strtoll(text, &rest, 10);
    if (strcmp(rest, "-") == 0) {
        *last = *first > end ? *first : end;
        rest++;
    } else if (*rest == '-' && isdigit((unsigned char)rest[1])) {
        *last = strtoll(rest + 1, &rest, 10);
    }
    return isdigit((unsigned char)*text) && !*rest && *first <= *last;
}

/* A film by the autopilot has no end of its own, so a range may ask for any part of it. */
static bool range_read(FilmPlan *plan, const Options *options, const Model *model, Error *error) {
    if (options->frames > 0 && options->seconds > 0)
        return error_usage(error, "--frames and --seconds both give the film's length; use one");
    double count =
        options->seconds > 0 ? double_max(round(options->seconds * plan->fps), 1) : options->frames;
    bool given = count > 0, endless = !given && !model->key_count;
    if (count == 0)
        count = endless ? ceil(DEFAULT_SECONDS * plan->fps)
                        : ceil(model->keys[model->key_count - 1].time * plan->fps - 1e-6) + 1;
    plan->period = !given && !endless ? model->keys[model->key_count - 1].time : count / plan->fps;
    long long first = 0, last = (long long)count - 1;
    if (options->film.range && !range_parse(options->film.range, last, &first, &last))
        return error_usage(error, "--range takes FIRST-LAST, such as 0-99, not '%s'",
                           options->film.range);
    if (!endless && (double)first >= count)
        return error_usage(error, "--range %s is past the film's last frame, which is %.0f",
                           options->film.range, count - 1);
    if (!endless && (double)last >= count)
        last = (long long)count - 1;
    if (last >= MAX_FRAMES)
        return error_set(error, "the film is past the limit of %d frames", MAX_FRAMES);
    plan->first = (int)first;
    plan->last = (int)last;
    return true;
}

/* Each frame's stored options hold the film's size and bit depth, not those of a picture that it
 * came from. A flame has a size of its own. */
static void input_set_frame_format(Input *input, const Options *options, FrameFormat *format) {
    Settings *asked = &input->asked.settings;
    const Settings *own = &input->model.settings;
    if (settings_has(own, SETTING_SIZE) && !settings_has(&options->asked.settings, SETTING_SIZE) &&
        format->projection == PROJECTION_PLAIN) {
        format->width = own->size[0];
        format->height = own->size[1];
    }
    settings_set_size(asked, format->width, format->height);
    if (format->bits == 8)
        settings_drop(asked, SETTING_BITS);
}

static bool streams_check(const Options *options, Error *error) {
    if (strcmp(options->output, "-") != 0)
        return true;
    if (options->stats && strcmp(options->stats, "-") == 0)
        return error_usage(error, "the film and --stats cannot both go to standard output");
    return !stream_is_terminal(stdout) ||
           error_usage(error, "-o - writes raw video; send it to a pipe or a file");
}

bool film_plan_begin(FilmPlan *plan, const Options *options, bool png, Error *error) {
    *plan = (FilmPlan){options->fps > 0 ? options->fps : DEFAULT_FPS};
    return streams_check(options, error) && live_check(options, error) &&
           format_read(plan, options, png, error);
}

bool film_plan_finish(FilmPlan *plan, const Options *options, Input *input, Error *error) {
    input_set_frame_format(input, options, &plan->format);
    return range_read(plan, options, &input->model, error);
}
