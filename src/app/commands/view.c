#include "app/commands.h"
#include "app/editor/editor.h"
#include "app/viewer/departure.h"
#include "app/viewer/pacer.h"
#include "app/viewer/stats.h"
#include "app/viewer/viewer.h"
#include "platform/clock.h"
#include "platform/output.h"
#include "platform/signals.h"

static const char *const FIRST_MODEL = "menger";

/* Files and gamepads send no events, so an idle viewer wakes this often to look at them. So
 * with thumbnails, whose models other threads read. */
static const double IDLE_SECONDS = 0.1, BUSY_IDLE_SECONDS = 0.02;
static const double THUMBNAIL_SECONDS = 0.04; /* between one look at the input and the next */

enum { FIRST_STILL_FRAMES = 2 }; /* which never pause */

typedef struct {
    Viewer viewer;
    Editor editor;
    Pacer pacer;
    Output stats;
    LiveFrame frame;         /* the last */
    int replacements, inset; /* the viewer's and the window's, as of the last frame */
    int still_frames;        /* since the picture last changed */
    double frames;           /* so far */
    double frame_seconds;    /* smoothed, for the readout */
} Viewing;

static void picture_advance(Viewing *viewing, Affine motion) {
    Document *document = viewing->viewer.document;
    const Window *window = &viewing->viewer.window;
    LiveRequest request = {document->rig.camera,
                           motion,
                           window_picture_width(window),
                           window->height,
                           pacer_allowance(&viewing->pacer),
                           viewing->viewer.morphed,
                           .edited = viewing->viewer.morphed};
    viewing->viewer.morphed = false;
    viewing->frame = live_frame(document->live, &request);
}

/* `steering` is how long this frame's moves took. A `paused` picture is shown again as it is. */
static void frame_draw(Viewing *viewing, double steering, bool paused) {
    Viewer *viewer = &viewing->viewer;
    Document *document = viewer->document;
    const LiveFrame *frame = &viewing->frame;
    double started = clock_seconds();
    Affine motion = rig_settle(&document->rig);
    steering += clock_seconds() - started;
    if (paused)
        viewing->frame.samples = viewing->frame.host_seconds = 0;
    else
        picture_advance(viewing, motion);
    if (viewer->window.gpu.failed)
        return;
    double drawn = clock_seconds();
    window_draw(&viewer->window, frame->picture, document->scene.look.opacity == 1, 1);
    Readout readout = readout_make(document, frame, viewing->frame_seconds);
    readout.number = viewer->models.unlisted ? 0 : viewer->models.current + 1;
    readout.count = viewer->models.entries.count;
    viewer->hud.figures = readout;
    overlay_draw(&viewer->overlay, &viewer->window, editor_scale(&viewing->editor));
    double waited = window_swap(&viewer->window), ended = clock_seconds() - waited;
    double seconds = ended - viewing->pacer.started;
    pacer_learn(&viewing->pacer, steering, ended - drawn);
    viewing->frame_seconds += (viewing->frames > 0 ? 0.2 : 1) * (seconds - viewing->frame_seconds);
    if (viewing->stats.file)
        stats_write(viewing->stats.file, viewing->frames, seconds, readout.log_zoom, frame, "");
    viewer->stale = false;
}

/* A picture that is converging gives way to thumbnails, and on a software renderer, where its
 * frames are slow, to panels that are in use. */
static bool picture_pauses(Viewing *viewing, bool moved, bool panels_changed) {
    const Viewer *viewer = &viewing->viewer;
    bool changed = moved || viewer->window.events.damaged ||
                   viewing->replacements != viewer->replacements ||
                   viewing->inset != viewer->window.inset;
    viewing->replacements = viewer->replacements;
    viewing->inset = viewer->window.inset;
    viewing->still_frames = changed ? 0 : viewing->still_frames + 1;
    return viewing->still_frames > FIRST_STILL_FRAMES && !viewer->screenshot_pending &&
           viewer->options->frames == 0 &&
           (viewing->editor.thumbnailer.count || (panels_changed && viewer->window.gpu.software));
}

/* Returns whether there was anything to draw. */
static bool frame_run(Viewing *viewing) {
    Viewer *viewer = &viewing->viewer;
    const Options *options = viewer->options;
    double step = pacer_begin(&viewing->pacer, clock_seconds(),
                              window_frame_rate(&viewer->window, options->fps));
    bool panels_changed =
        overlay_take_input(&viewer->overlay, &viewer->window, editor_scale(&viewing->editor));
    /* Moves come first, so that a key saves or rebuilds the view that they left. */
    bool moved = viewer_steer(viewer, step);
    double steering = clock_seconds() - viewing->pacer.started;
    viewer_handle_events(viewer);
    editor_update(&viewing->editor);
    if (viewer->window.minimized && !viewer->screenshot_pending)
        return false;
    bool paused = picture_pauses(viewing, moved, panels_changed);
    if (!moved && !viewer->stale && !panels_changed && (viewing->frame.converged || paused) &&
        options->frames == 0)
        return false;
    frame_draw(viewing, steering, paused);
    if (viewer->screenshot_pending && viewing->frame.converged)
        viewer_save_screenshot(viewer, &viewing->frame);
    return true;
}

static bool frames_run(Viewing *viewing, Error *error) {
    Viewer *viewer = &viewing->viewer;
    Window *window = &viewer->window;
    double limit = viewer->options->frames, wait = 0;
    while (!viewer->quitting && !interrupt_received() && (limit == 0 || viewing->frames < limit)) {
        window_poll(window, wait);
        if (window_take_close_request(window))
            viewer_depart(viewer, (Departure){DEPART_QUIT});
        bool counted = frame_run(viewing) || limit > 0;
        double working = clock_seconds();
        bool busy = editor_work(&viewing->editor, THUMBNAIL_SECONDS),
             pressed = clock_seconds() - working >= THUMBNAIL_SECONDS;
        if (!gpu_check(&window->gpu, error))
            return false;
        viewing->frames += counted;
        wait = counted || pressed || (viewer->stale && !window->minimized) ? 0
               : busy || window->events.has_gamepad                        ? BUSY_IDLE_SECONDS
                                                                           : IDLE_SECONDS;
        if (counted && !busy)
            interrupt_sleep_until(viewing->pacer.due);
        else if (!counted)
            pacer_rest(&viewing->pacer);
    }
    if (viewer->screenshot_pending) { /* the window goes at once, but the screenshot is not lost */
        glfwHideWindow(window->handle);
        interrupt_limit_wait(0);
        while (!viewing->frame.converged && !window->gpu.failed)
            picture_advance(viewing, affine_identity());
        viewer_save_screenshot(viewer, &viewing->frame);
    }
    return gpu_check(&window->gpu, error);
}

/* Takes over the document. */
static bool window_run(Viewing *viewing, Document *first, Error *error) {
    Viewer *viewer = &viewing->viewer;
    const Options *options = viewer->options;
    WindowRequest request = {options->asked.settings.size[0], options->asked.settings.size[1],
                             options->fullscreen, options->monitor};
    if (!window_open(&viewer->window, &request, error)) {
        document_free(first);
        return false;
    }
    viewing->pacer.mode = viewer->window.swap_mode;
    viewer->hud.readout = true;
    overlay_open(&viewer->overlay, editor_client(&viewing->editor), options->quiet);
    hud_notify(&viewer->hud, "Press H for help");
    model_list_fill(&viewer->models, first);
    viewer_enter(viewer, first);
    editor_open(&viewing->editor, viewer);
    bool ran = frames_run(viewing, error);
    editor_close(&viewing->editor);
    viewer_close(viewer);
    return ran;
}

bool command_view(const Options *options, Error *error) {
    const char *operand = options->operands.count ? options->operands.items[0] : FIRST_MODEL;
    const int *size = options->asked.settings.size;
    Viewing viewing = {.viewer = {options, .watch = watch_start(operand)}};
    Document *first = document_open(operand, &options->asked, options->quiet,
                                    size[0] ? (double)size[0] / size[1] : 16.0 / 9, error);
    if (!first)
        return false;
    if (options->stats && !output_open(&viewing.stats, options->stats, error)) {
        document_free(first);
        return false;
    }
    bool done = window_run(&viewing, first, error) &&
                (!options->stats || output_commit(&viewing.stats, error));
    output_discard(&viewing.stats);
    return done;
}
