#include "app/show/player.h"

#include "app/show/label.h"
#include "app/viewer/pacer.h"
#include "app/viewer/stats.h"
#include "app/viewer/viewer.h"
#include "platform/clock.h"
#include "platform/pages.h"
#include "platform/signals.h"

/* A software renderer could hold a monitor's rate only with very few pixels. */
static const double SOFTWARE_RATE = 15;
static const double RETRY_SECONDS = 5; /* after a round in which no item opened */

typedef struct {
    Show *show;
    Viewer viewer; /* borrows the item's document while it handles a visitor */
    Pacer pacer;
    ShowItem *show_item, *leaving;
    double due;  /* the item's time at which the next is wanted */
    double idle; /* seconds since a visitor did anything */
    bool visited;
    bool fresh; /* the last frame was the item's first, which compiled its shaders */
} Player;

static double fade_seconds(const ShowItem *show_item) {
    return double_min(show_item->item->fade, show_item->seconds / 2);
}

/* From 0 when the item begins to 1 when it has the window to itself. */
static double fade_progress(const ShowItem *show_item) {
    return fade_seconds(show_item) > 0 ? double_min(show_item->time / fade_seconds(show_item), 1)
                                       : 1;
}

static void visit_end(Player *player) {
    player->visited = false;
    viewer_reset(&player->viewer);
    window_hide_cursor(&player->viewer.window, true);
}

static void player_start_item(Player *player, ShowItem *show_item) {
    Viewer *viewer = &player->viewer;
    show_item_free(player->leaving);
    player->leaving = player->show_item;
    player->show_item = show_item;
    player->due = show_item->seconds;
    player->fresh = true;
    player->show->scenes++;
    show_item_attach(show_item, &viewer->window.gpu, viewer_aspect(viewer), player->leaving);
    window_set_title(&viewer->window, label_title(show_item));
    visit_end(player);
    queue_seek(&player->show->queue, 1, viewer_aspect(viewer));
}

static void player_start_next_if_due(Player *player) {
    PlayQueue *queue = &player->show->queue;
    if (player->visited || player->show_item->time < player->due)
        return;
    if (!queue->searching)
        queue_seek(queue, 1, viewer_aspect(&player->viewer));
    if (!queue_ready(queue))
        return;
    ShowItem *next = queue_take(queue);
    if (next)
        player_start_item(player, next);
    else
        player->due = player->show_item->time + RETRY_SECONDS;
}

static void visit_begin(Player *player) {
    player->visited = true;
    show_item_release(player->show_item);
    window_hide_cursor(&player->viewer.window, false);
    hud_notify(&player->viewer.hud, "It is yours to explore. Press H for help");
}

/* A visitor keeps the item for as long as they use it. Afterwards the next one comes, since they
 * may have left the camera anywhere. */
static void visitor_handle_input(Player *player, double seconds, double step) {
    Viewer *viewer = &player->viewer;
    ShowItem *show_item = player->show_item;
    viewer->document = show_item->document;
    viewer->touched = viewer_steer(viewer, step);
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
        player->due = 0;
    }
}

static void player_advance_item(Player *player, ShowItem *show_item, double seconds, double step) {
    Error error;
    if (show_item_advance(show_item, seconds, step, viewer_aspect(&player->viewer), &error))
        return;
    item_log_error(player->show->queue.playlist, show_item->item, &error, "this item is cut short");
    if (show_item == player->show_item)
        player->due = 0;
}

static LiveFrame player_draw_item(Player *player, ShowItem *show_item, double share,
                                  double opacity) {
    Window *window = &player->viewer.window;
    LiveFrame frame = show_item_draw(show_item, window->width, window->height,
                                     share * pacer_allowance(&player->pacer));
    window_draw(window, frame.picture, show_item->document->scene.look.opacity == 1, opacity);
    return frame;
}

/* Both items keep moving during a fade, and the more visible one gets more of the frame's time. The
 * old label fades out before the new one fades in. */
static void frame_draw(Player *player) {
    Viewer *viewer = &player->viewer;
    Window *window = &viewer->window;
    ShowItem *show_item = player->show_item, *leaving = player->leaving;
    double progress = fade_progress(show_item), opacity = progress * progress * (3 - 2 * progress);
    double share = leaving ? 0.25 + 0.5 * opacity : 1, started = clock_seconds();
    LiveFrame behind = {0};
    if (leaving)
        behind = player_draw_item(player, leaving, 1 - share, 1);
    else if (opacity < 1)
        window_clear(window);
    LiveFrame frame = player_draw_item(player, show_item, share, opacity);
    double drawing = clock_seconds() - started;
    if (leaving)
        label_draw(&viewer->hud.canvas, window, leaving, 1 - 2 * progress);
    label_draw(&viewer->hud.canvas, window, show_item, viewer->hud.help ? 0 : 2 * progress - 1);
    const Playlist *playlist = player->show->queue.playlist;
    Readout readout = readout_make(show_item->document, &frame, drawing);
    readout.number = (int)(show_item->item - playlist->items.items) + 1;
    readout.count = playlist->items.count;
    hud_draw(&viewer->hud, window, &readout);
    double waited = window_swap(window);
    double seconds = clock_seconds() - waited - player->pacer.started;
    pacer_learn(&player->pacer, seconds - drawing);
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
    frame.samples += behind.samples;
    stats_write(show->stats, show->frames, seconds, show_item->document, &frame, more);
}

static void frame_run(Player *player) {
    const Window *window = &player->viewer.window;
    double fps = player->show->options->fps, before = player->pacer.started;
    double step = pacer_begin(&player->pacer, fps > 0                ? fps
                                              : window->synchronized ? window->rate
                                                                     : SOFTWARE_RATE);
    /* The schedule keeps to the clock, however slow the frames are. */
    double seconds =
        player->fresh ? double_min(step, player->pacer.period) : player->pacer.started - before;
    player->fresh = false;
    visitor_handle_input(player, seconds, step);
    player_start_next_if_due(player);
    player_advance_item(player, player->show_item, player->fresh ? 0 : seconds, step);
    if (player->leaving && fade_progress(player->show_item) == 1) {
        show_item_free(player->leaving);
        player->leaving = NULL;
        pages_give_back();
    }
    if (player->leaving)
        player_advance_item(player, player->leaving, seconds, step);
    if (!window->minimized)
        frame_draw(player);
}

static bool player_closes(const Player *player) {
    const Show *show = player->show;
    return player->viewer.quitting || interrupt_received() ||
           (!show->options->locked && window_closing(&player->viewer.window)) ||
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
    hud_open(&viewer->hud, options->quiet);
    viewer->hud.locked = options->locked;
    player_start_item(&player, first);
    bool ok = true;
    while (ok && !player_closes(&player)) {
        window_poll(window, 0);
        frame_run(&player);
        ok = gpu_check(&window->gpu, error);
        show->frames += ok;
        pacer_sleep(&player.pacer, window->synchronized);
    }
    if (!ok)
        item_log_error(show->queue.playlist, player.show_item->item, error,
                       "the show goes on after this item, in a new window");
    show_item_free(player.show_item);
    show_item_free(player.leaving);
    viewer_close(viewer);
    return ok ? PLAYER_CLOSED : PLAYER_DEVICE_LOST;
}
