#include "app/commands.h"
#include "app/device.h"
#include "app/film/plan.h"
#include "app/film/preview.h"
#include "app/film/writer.h"
#include "app/progress.h"
#include "app/viewer/stats.h"
#include "base/log.h"
#include "platform/clock.h"
#include "platform/signals.h"
#include "platform/thread.h"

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
    FilmPlan plan;
    int done;     /* how many frames are written, or being written */
    bool stopped; /* by an interrupt, before the last */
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
    if (film->plan.format.live)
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
    bool overlaps = !film->plan.format.live || !gpu->software;
    film->writing = overlaps && thread_start(&film->thread, outgoing_write, film);
    if (film->writing)
        return true;
    outgoing_write(film);
    return outgoing_await(film, error);
}

static bool frame_make(Film *film, Gpu *gpu, Error *error) {
    QueuedFrame *frame = &film->incoming;
    const FrameFormat *format = &film->plan.format;
    if (!frame->rgba)
        frame->rgba =
            memory_new((size_t)format->width * (size_t)format->height, (size_t)format->bits / 2);
    film->frame.rgba = frame->rgba;
    double started = clock_seconds(), time = frame->number / film->plan.fps;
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
    return frame_seek(&film->sequencer, &film->plan.format, time, error) ? &film->sequencer : NULL;
}

/* A live frame is drawn even if its file is there, since the next one builds on it. */
static bool frame_supply(Film *film, Gpu *gpu, int number, Error *error) {
    const FrameFormat *format = &film->plan.format;
    Sequencer *sequencer = film_seek(film, number / film->plan.fps, error);
    if (!sequencer) {
        char place[32];
        snprintf(place, sizeof place, "frame %d", number);
        error_prefix(error, place);
        return false;
    }
    QueuedFrame *frame = &film->incoming;
    frame->number = number;
    frame->stored.length = frame->timing.length = 0;
    sequencer_describe(sequencer, number / film->plan.fps, &frame->stored);
    frame_describe(format, number / film->plan.fps, &frame->timing);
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
    const FrameFormat *format = &film->plan.format;
    if (!frame_check(gpu, format, error))
        return false;
    if (format->live) {
        film->preview = preview_new(gpu, &film->sequencer, format, film->plan.fps, error);
        if (!film->preview)
            return false;
    }
    Progress progress = progress_start("filming", film->options);
    bool made = true;
    int count = film->plan.last + 1 - film->plan.first;
    while (film->done < count) {
        film->stopped = interrupt_received();
        made = film->stopped || frame_supply(film, gpu, film->plan.first + film->done, error);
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
        log_warning("interrupted: '%s' holds frames %d to %d%s", name.bytes, film->plan.first,
                    film->plan.first + film->done - 1,
                    film->writer.kind == FILM_PNG ? "; the same command draws the rest" : "");
    text_free(&name);
    return kept;
}

static bool film_render(Film *film, Error *error) {
    const Options *options = film->options;
    const Scene *scene = &film->sequencer.scene;
    if (film->plan.format.projection != PROJECTION_PLAIN &&
        !camera_wants_perspective(&scene->settings, scene->subject.space))
        return error_usage(error, "--projection needs a 3D view, and this one is flat");
    Headless headless;
    VideoFormat video = {film->plan.format.width, film->plan.format.height, film->plan.fps};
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

bool command_film(const Options *options, Error *error) {
    Film *film = NEW(Film, 1);
    film->options = options;
    const FrameFormat *format = &film->plan.format;
    bool done = frame_writer_name(&film->writer, options->output, error) &&
                film_plan_begin(&film->plan, options, film->writer.kind == FILM_PNG, error) &&
                input_open(&film->input, options->operands.items[0], &options->asked,
                           options->quiet, error);
    if (done) {
        done = film_plan_finish(&film->plan, options, &film->input, error);
        /* A panorama has no frame to fit, and its camera is placed as for a square picture. */
        double aspect =
            format->projection == PROJECTION_PLAIN ? (double)format->width / format->height : 1;
        if (done) {
            done =
                sequencer_open(&film->sequencer, &film->input, aspect, film->plan.period, error) &&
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
