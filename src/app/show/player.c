#include "app/show/player.h"

#include "app/show/label.h"
#include "app/show/playback.h"
#include "app/show/sliders.h"
#include "app/viewer/stats.h"
#include "app/viewer/viewer.h"
#include "platform/clock.h"
#include "platform/desktop.h"
#include "platform/signals.h"

typedef struct {
    Show *show;
    Viewer viewer;  /* borrows the item's document while it handles a visitor */
    Canvas canvas;  /* for the labels */
    Parameter slid; /* the let that a visitor's slider has moved; its name is NULL if none has */
    Pacer pacer;
    Playback playback;
    double idle; /* seconds since a visitor did anything */
    bool visited;
    bool fresh; /* the last frame was the item's first, which may have been slow */
} Player;

static void visit_end(Player *player) {
    player->visited = false;
    viewer_reset(&player->viewer);
    window_hide_cursor(&player->viewer.window, true);
}

static void player_note_new_item(Player *player) {
    player->fresh = true;
    player->show->scenes++;
    window_set_title(&player->viewer.window, label_title(player->playback.current));
    visit_end(player);
}

static void visit_begin(Player *player) {
    player->visited = true;
    show_item_release(player->playback.current);
    window_hide_cursor(&player->viewer.window, false);
    hud_notify(&player->viewer.hud, "It is yours to explore. Press H for help");
}

static bool player_describe(void *context, const InputEvent *event) {
    Player *player = context;
    Parameter slid = sliders_describe(player->playback.current);
    if (slid.name && event->kind != INPUT_NONE)
        player->slid = slid;
    hud_describe(&player->viewer.hud, (UiRect){0, 0, ui_size().x, ui_size().y});
    return false;
}

/* Sliders grow with the window, as labels do. */
static double player_scale(const Player *player) {
    const Window *window = &player->viewer.window;
    double own = hud_scale(&player->viewer.hud, window, 0),
           large = floor(4 * label_scale(window)) / 4;
    return player->playback.current->item->slider_count && !player->viewer.hud.help && large > 1
               ? double_max(own, large)
               : own;
}

/* A value that the model refuses leaves the slider where it was. */
static void slider_apply(Player *player) {
    Viewer *viewer = &player->viewer;
    Document *next =
        player->slid.name ? document_with_let(viewer->document, player->slid, &(Error){0}) : NULL;
    if (next)
        viewer_morph(viewer, next);
    player->playback.current->changed |= next != NULL;
    viewer->touched |= player->slid.name || ui_is_busy();
    player->slid.name = NULL;
}

/* A visitor keeps the item for as long as they use it. Afterwards the next one comes, since they
 * may have left the camera anywhere. */
static void visitor_handle_input(Player *player, double seconds, double step) {
    Viewer *viewer = &player->viewer;
    ShowItem *show_item = player->playback.current;
    overlay_take_input(&viewer->overlay, &viewer->window, player_scale(player));
    viewer->document = show_item->document;
    viewer->touched = viewer_steer(viewer, step);
    slider_apply(player);
    viewer_handle_events(viewer);
    bool replaced = viewer->document != show_item->document;
    show_item->document = viewer->document;
    viewer->document = NULL;
    if (!player->visited && (viewer->touched || replaced))
        visit_begin(player);
    player->idle = viewer->touched || viewer->screenshot_pending ? 0 : player->idle + seconds;
    const Options *options = viewer->options;
    double idle_limit = options->idle > 0 ? options->idle : player->show->queue.playlist->idle;
    if (viewer->skip)
        queue_seek(&player->show->queue, viewer->skip, viewer_aspect(viewer));
    if (viewer->skip || (player->visited && player->idle > idle_limit)) {
        visit_end(player);
        player->playback.due = 0;
    }
}

static void layer_draw(Window *window, const ShowItem *show_item, const LiveFrame *frame,
                       double opacity) {
    window_draw(window, frame->picture, show_item->document->scene.look.opacity == 1, opacity);
}

/* The old label fades out before the new one fades in. */
static void frame_draw(Player *player) {
    Viewer *viewer = &player->viewer;
    Window *window = &viewer->window;
    ShowItem *show_item = player->playback.current, *leaving = player->playback.leaving;
    double started = clock_seconds();
    PlaybackFrame layers = playback_draw(&player->playback, window->width, window->height,
                                         pacer_allowance(&player->pacer));
    double drawn = clock_seconds(), progress = layers.progress, opacity = layers.opacity;
    LiveFrame frame = layers.front;
    if (leaving)
        layer_draw(window, leaving, &layers.behind, 1);
    else if (opacity < 1)
        window_clear(window);
    layer_draw(window, show_item, &frame, opacity);
    if (leaving)
        label_draw(&player->canvas, window, leaving, 1 - 2 * progress);
    label_draw(&player->canvas, window, show_item, viewer->hud.help ? 0 : 2 * progress - 1);
    const Playlist *playlist = player->show->queue.playlist;
    Readout readout = readout_make(show_item->document, &frame, drawn - started);
    readout.number = (int)(show_item->item - playlist->items.items) + 1;
    readout.count = playlist->items.count;
    viewer->hud.figures = readout;
    overlay_draw(&viewer->overlay, window, player_scale(player));
    double waited = window_swap(window);
    double ended = clock_seconds() - waited, seconds = ended - player->pacer.started;
    pacer_learn(&player->pacer, started - player->pacer.started, ended - drawn);
    if (viewer->screenshot_pending && frame.converged) {
        viewer->document = show_item->document;
        viewer_save_screenshot(viewer, &frame);
        viewer->document = NULL;
    }
    const Show *show = player->show;
    if (!show->stats || window->gpu.failed)
        return;
    char more[128];
    snprintf(more, sizeof more, ",\"scene\":%.0f,\"item\":%d,\"fade\":%.3f,\"visitor\":%s",
             show->scenes - 1, readout.number - 1, opacity, player->visited ? "true" : "false");
    frame.samples += layers.behind.samples;
    stats_write(show->stats, show->frames, seconds, readout.log_zoom, &frame, more);
}

static void frame_run(Player *player) {
    const Window *window = &player->viewer.window;
    double fps = player->show->options->fps, before = player->pacer.started;
    double step = pacer_begin(&player->pacer, clock_seconds(), window_frame_rate(window, fps));
    /* The schedule keeps to the clock, however slow the frames are. */
    double seconds =
        player->fresh ? double_min(step, player->pacer.period) : player->pacer.started - before;
    player->fresh = false;
    visitor_handle_input(player, seconds, step);
    double aspect = viewer_aspect(&player->viewer);
    if (!player->visited && playback_change_item(&player->playback, aspect))
        player_note_new_item(player);
    playback_advance(&player->playback, seconds, step, aspect);
    if (!window->minimized)
        frame_draw(player);
}

static bool player_closes(Player *player) {
    const Show *show = player->show;
    return player->viewer.quitting || interrupt_received() ||
           (!show->options->locked && window_take_close_request(&player->viewer.window)) ||
           (show->options->frames > 0 && show->frames >= show->options->frames);
}

PlayerExit player_run(Show *show, ShowItem *first, Error *error) {
    const Options *options = show->options;
    Player player = {show, {options, .embedded = true}};
    Viewer *viewer = &player.viewer;
    Window *window = &viewer->window;
    const int *size = options->asked.settings.size;
    WindowRequest request = {size[0], size[1], options->fullscreen || !size[0], options->monitor,
                             .robust = true};
    if (!window_open(window, &request, error))
        return PLAYER_NO_WINDOW;
    overlay_open(&viewer->overlay, (OverlayClient){player_describe, .context = &player},
                 options->quiet);
    desktop_keep_awake();
    canvas_open(&player.canvas);
    viewer->hud.scope = options->locked ? HELP_LOCKED : HELP_SHOW;
    player.pacer.mode = window->swap_mode;
    playback_open(&player.playback, &show->queue, &window->gpu, &window->precompiler, first,
                  viewer_aspect(viewer));
    player_note_new_item(&player);
    bool ok = true;
    while (ok && !player_closes(&player)) {
        window_poll(window, 0);
        frame_run(&player);
        ok = gpu_check(&window->gpu, error);
        show->frames += ok;
        interrupt_sleep_until(player.pacer.due);
    }
    if (!ok)
        item_log_error(show->queue.playlist, player.playback.current->item, error,
                       "the show goes on after this item, in a new window");
    playback_close(&player.playback);
    canvas_close(&player.canvas);
    viewer_close(viewer);
    return ok ? PLAYER_CLOSED : PLAYER_DEVICE_LOST;
}
