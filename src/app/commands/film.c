#include "app/commands.h"
#include "app/device.h"
#include "app/film/frame.h"
#include "app/film/preview.h"
#include "app/film/writer.h"
#include "app/progress.h"
#include "app/viewer/stats.h"
#include "base/log.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "platform/signals.h"
#include "platform/thread.h"

#include <ctype.h>
#include <string.h>

enum {
    DEFAULT_FPS = 30,
    DEFAULT_SECONDS = 10,
    DEFAULT_SUBFRAMES = 8,
    MAX_SUBFRAMES = 256,
    MAX_FRAMES = 10000000,
};

/* A frame on its way from being drawn to being written. */
typedef struct {
    int number;
    void *rgba;
    Output file; /* of a PNG */
    PngFormat png;
    Text stored, timing; /* that `png` points to */
    double milliseconds, samples;
    PreviewStats live;
} QueuedFrame;

typedef struct {
    const Options *options;
    double fps;
    int first, last; /* the frames to draw */
    double period;   /* of the model's loops, which fill the film once */
    int done;        /* how many of them are written, or being written */
    bool stopped;    /* by an interrupt, before the last */
    FrameFormat format;
    Input input;
    Sequencer sequencer;
    FrameWriter writer;
    Output stats;
    FilmFrame frame;
    Preview *preview; /* NULL without --live */

    /* One frame is written on another thread while the next is drawn. Until that thread is joined,
     * `outgoing`, `stats`, the writer's outputs and the result belong to it. */
    QueuedFrame incoming, outgoing;
    Thread thread;
    bool writing, write_failed;
    Error write_failure;
} Film;

static bool shutter_read(Film *film, Error *error) {
    const FilmOptions *options = &film->options->film;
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
    film->format.shutter = part / film->fps;
    film->format.subframes = part > 0 ? subframes : 1;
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

static bool format_read(Film *film, Error *error) {
    static const int sizes[][2] = {[PROJECTION_PLAIN] = {1280, 720},
                                   [PROJECTION_EQUIRECT] = {2048, 1024},
                                   [PROJECTION_DOME] = {1024, 1024}};

    const Settings *settings = &film->options->asked.settings;
    const char *projection = film->options->film.projection;
    FrameFormat *format = &film->format;
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (settings_has(settings, id) && (setting_table[id].flags & SETTING_OF_STILLS))
            return error_usage(
                error, "film does not take --%s%s", setting_name(id),
                id != SETTING_TIME
                    ? ""
                    : "; --seconds or --frames sets its length, and --spp its quality");
    if (settings->bits && film->writer.kind != FILM_PNG)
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
    format->live = film->options->film.live;
    format->bits = settings->bits ? 16 : 8;
    return shutter_read(film, error);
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
static bool range_read(Film *film, Error *error) {
    const Options *options = film->options;
    const Model *model = &film->input.model;
    if (options->frames > 0 && options->seconds > 0)
        return error_usage(error, "--frames and --seconds both give the film's length; use one");
    double count =
        options->seconds > 0 ? double_max(round(options->seconds * film->fps), 1) : options->frames;
    bool given = count > 0, endless = !given && !model->key_count;
    if (count == 0)
        count = endless ? ceil(DEFAULT_SECONDS * film->fps)
                        : ceil(model->keys[model->key_count - 1].time * film->fps - 1e-6) + 1;
    film->period = !given && !endless ? model->keys[model->key_count - 1].time : count / film->fps;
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
    film->first = (int)first;
    film->last = (int)last;
    return true;
}

static void outgoing_write(void *context) {
    Film *film = context;
    QueuedFrame *frame = &film->outgoing;
    film->write_failed = !frame_writer_add_frame(&film->writer, &frame->file, &frame->png,
                                                 frame->rgba, &film->write_failure);
    if (film->write_failed)
        return;
    /* A file is worth finishing after an interrupt. A stream is not: it already has every frame,
     * and its reader may have stopped. */
    if (!frame_writer_is_stream(&film->writer))
        interrupt_defer();
    if (!film->stats.file)
        return;
    if (film->format.live)
        stats_write(film->stats.file, frame->number, frame->live.seconds, frame->live.log_zoom,
                    &frame->live.frame, "");
    else
        fprintf(film->stats.file, "{\"frame\":%d,\"ms\":%.3f,\"samples\":%.0f}\n", frame->number,
                frame->milliseconds, frame->samples);
    fflush(film->stats.file);
}

/* Waits for the frame that is being written, if there is one. */
static bool outgoing_await(Film *film, Error *error) {
    if (film->writing)
        thread_join(&film->thread);
    film->writing = false;
    if (film->write_failed)
        *error = film->write_failure;
    return !film->write_failed;
}

/* Starts writing the frame that has been drawn. On a software renderer a live frame is written
 * before the next begins, or the governor would take the writing for a slow device. */
static bool incoming_send(Film *film, const Gpu *gpu, Error *error) {
    if (!outgoing_await(film, error))
        return false;
    QueuedFrame written = film->outgoing;
    film->outgoing = film->incoming;
    film->incoming = written;
    bool overlaps = !film->format.live || !gpu->software;
    film->writing = overlaps && thread_start(&film->thread, outgoing_write, film);
    if (film->writing)
        return true;
    outgoing_write(film);
    return outgoing_await(film, error);
}

static bool frame_make(Film *film, Gpu *gpu, Error *error) {
    QueuedFrame *frame = &film->incoming;
    const FrameFormat *format = &film->format;
    if (!frame->rgba)
        frame->rgba =
            memory_new((size_t)format->width * (size_t)format->height, (size_t)format->bits / 2);
    film->frame.rgba = frame->rgba;
    double started = clock_seconds(), time = frame->number / film->fps;
    if (!frame_writer_begin_frame(&film->writer, frame->number, &frame->file, error) ||
        !(film->preview ? preview_draw(film->preview, &film->frame, &frame->live, error)
                        : frame_draw(gpu, &film->sequencer, format, time, &film->frame, error)))
        return false;
    film->stopped = interrupt_received();
    frame->milliseconds = 1e3 * (clock_seconds() - started);
    frame->samples = film->frame.samples;
    return film->stopped || incoming_send(film, gpu, error);
}

static Sequencer *film_seek(Film *film, double time, Error *error) {
    if (film->preview)
        return preview_seek(film->preview, time, error);
    return frame_seek(&film->sequencer, &film->format, time, error) ? &film->sequencer : NULL;
}

/* A live frame is drawn even if its file is there, since the next one builds on it. */
static bool frame_supply(Film *film, Gpu *gpu, int number, Error *error) {
    const FrameFormat *format = &film->format;
    Sequencer *sequencer = film_seek(film, number / film->fps, error);
    if (!sequencer) {
        char place[32];
        snprintf(place, sizeof place, "frame %d", number);
        error_prefix(error, place);
        return false;
    }
    QueuedFrame *frame = &film->incoming;
    frame->number = number;
    frame->stored.length = frame->timing.length = 0;
    sequencer_describe(sequencer, number / film->fps, &frame->stored);
    frame_describe(format, number / film->fps, &frame->timing);
    frame->png = (PngFormat){format->width,
                             format->height,
                             format->bits,
                             sequencer->scene.look.opacity < 1,
                             film->input.model.source.text,
                             text_string(&frame->stored),
                             text_string(&frame->timing)};
    return (!format->live && frame_writer_has(&film->writer, number, &frame->png)) ||
           frame_make(film, gpu, error);
}

static void queued_frame_free(QueuedFrame *frame) {
    free(frame->rgba);
    output_discard(&frame->file);
    text_free(&frame->stored);
    text_free(&frame->timing);
}

static bool frames_supply(Film *film, Gpu *gpu, Error *error) {
    const FrameFormat *format = &film->format;
    if (!frame_check(gpu, format, error))
        return false;
    if (format->live) {
        film->preview = preview_new(gpu, &film->sequencer, format, film->fps, error);
        if (!film->preview)
            return false;
    }
    Progress progress = progress_start("filming", film->options);
    bool made = true;
    int count = film->last + 1 - film->first;
    while (film->done < count) {
        film->stopped = interrupt_received();
        made = film->stopped || frame_supply(film, gpu, film->first + film->done, error);
        if (!made || film->stopped)
            break;
        progress_show(&progress, (double)++film->done / count);
    }
    made = outgoing_await(film, error) && made;
    progress_end(&progress);
    if (made && !film->options->quiet && film->frame.warnings.length)
        log_warning("%s", film->frame.warnings.bytes);
    preview_free(film->preview);
    frame_close(&film->frame);
    queued_frame_free(&film->incoming);
    queued_frame_free(&film->outgoing);
    return made;
}

static bool film_cut_short(Film *film, Error *error) {
    if (film->done == 0)
        return true;
    Text name = {0};
    bool kept = frame_writer_cut_short(&film->writer, &name, error);
    if (kept && !film->options->quiet)
        log_warning("interrupted: '%s' holds frames %d to %d%s", name.bytes, film->first,
                    film->first + film->done - 1,
                    film->writer.kind == FILM_PNG ? "; the same command draws the rest" : "");
    text_free(&name);
    return kept;
}

static bool film_render(Film *film, Error *error) {
    const Options *options = film->options;
    const Scene *scene = &film->sequencer.scene;
    if (film->format.projection != PROJECTION_PLAIN &&
        !camera_wants_perspective(&scene->settings, scene->subject.space))
        return error_usage(error, "--projection needs a 3D view, and this one is flat");
    Headless headless;
    VideoFormat video = {film->format.width, film->format.height, film->fps};
    if (!frame_writer_start(&film->writer, &video, error) ||
        (options->stats && !output_open(&film->stats, options->stats, error)) ||
        !device_open(&headless, options, error))
        return false;
    interrupt_catch();
    if (!options->quiet)
        interrupt_explain();
    bool made = frames_supply(film, &headless.gpu, error);
    device_close(&headless);
    return made &&
           (film->stopped ? film_cut_short(film, error)
                          : frame_writer_finish(&film->writer, error)) &&
           (!options->stats || (film->stopped && film->done == 0) ||
            output_commit(&film->stats, error));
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

bool command_film(const Options *options, Error *error) {
    Film *film = NEW(Film, 1);
    film->options = options;
    film->fps = options->fps > 0 ? options->fps : DEFAULT_FPS;
    const FrameFormat *format = &film->format;
    bool done = frame_writer_name(&film->writer, options->output, error) &&
                streams_check(options, error) && live_check(options, error) &&
                format_read(film, error) &&
                input_open(&film->input, options->operands.items[0], &options->asked,
                           options->quiet, error);
    if (done) {
        input_set_frame_format(&film->input, options, &film->format);
        /* A panorama has no frame to fit, and its camera is placed as for a square picture. */
        double aspect =
            format->projection == PROJECTION_PLAIN ? (double)format->width / format->height : 1;
        done = range_read(film, error);
        if (done) {
            done = sequencer_open(&film->sequencer, &film->input, aspect, film->period, error) &&
                   film_render(film, error);
            sequencer_close(&film->sequencer);
        }
        input_close(&film->input);
    }
    output_discard(&film->stats);
    frame_writer_free(&film->writer);
    bool stopped = film->stopped;
    free(film);
    if (done && stopped)
        interrupt_exit();
    return done;
}
