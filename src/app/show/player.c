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
    Viewer viewer; /* borrows the act's document while it handles a visitor */
    Pacer pacer;
    ShowItem *act, *leaving;
    double due;  /* the act's time at which the next is wanted */
    double idle; /* seconds since a visitor did anything */
    bool visited;
    bool fresh; /* the last frame was the act's first, which compiled its shaders */
} Player;

static double fade_seconds(const ShowItem *act) {
    return double_min(act->item->fade, act->seconds / 2);
}

/* From 0 when the act begins to 1 when it has the window to itself. */
static double fade_progress(const ShowItem *act) {
    return fade_seconds(act) > 0 ? double_min(act->time / fade_seconds(act), 1) : 1;
}

static void visit_end(Player *player) {
    player->visited = false;
    viewer_dismiss(&player->viewer);
    window_hide_cursor(&player->viewer.window, true);
}

static void show_item_enter(Player *player, ShowItem *act) {
    Viewer *viewer = &player->viewer;
    show_item_free(player->leaving);
    player->leaving = player->act;
    player->act = act;
    player->due = act->seconds;
    player->fresh = true;
    player->show->scenes++;
    show_item_light(act, &viewer->window.gpu, viewer_aspect(viewer), player->leaving);
    window_entitle(&viewer->window, label_title(act));
    visit_end(player);
    queue_seek(&player->show->queue, 1, viewer_aspect(viewer));
}

static void acts_change(Player *player) {
    PlayQueue *queue = &player->show->queue;
    if (player->visited || player->act->time < player->due)
        return;
    if (!queue->searching)
        queue_seek(queue, 1, viewer_aspect(&player->viewer));
    if (!queue_ready(queue))
        return;
    ShowItem *next = queue_take(queue);
    if (next)
        show_item_enter(player, next);
    else
        player->due = player->act->time + RETRY_SECONDS;
}

static void visit_begin(Player *player) {
    player->visited = true;
    show_item_release(player->act);
    window_hide_cursor(&player->viewer.window, false);
    hud_notify(&player->viewer.hud, "It is yours to explore. Press H for help");
}

/* A visitor keeps the act for as long as they use it. Afterwards the next one comes, since they
 * may have left the camera anywhere. */
static void visitor_serve(Player *player, double seconds, double step) {
    Viewer *viewer = &player->viewer;
    ShowItem *act = player->act;
    viewer->document = act->document;
    viewer->touched = viewer_steer(viewer, step);
    viewer_react(viewer);
    bool replaced = viewer->document != act->document;
    act->document = viewer->document;
    viewer->document = NULL;
    if (!player->visited && (viewer->touched || replaced))
        visit_begin(player);
    player->idle = viewer->touched || viewer->shooting ? 0 : player->idle + seconds;
    const Options *options = viewer->options;
    double patience = options->idle > 0 ? options->idle : player->show->queue.playlist->idle;
    if (viewer->skip)
        queue_seek(&player->show->queue, viewer->skip, viewer_aspect(viewer));
    if (viewer->skip || (player->visited && player->idle > patience)) {
        visit_end(player);
        player->due = 0;
    }
}

static void show_item_move(Player *player, ShowItem *act, double seconds, double step) {
    Error error;
    if (show_item_advance(act, seconds, step, viewer_aspect(&player->viewer), &error))
        return;
    item_complain(player->show->queue.playlist, act->item, &error, "this item is cut short");
    if (act == player->act)
        player->due = 0;
}

static LiveFrame show_item_present(Player *player, ShowItem *act, double share, double opacity) {
    Window *window = &player->viewer.window;
    LiveFrame frame =
        show_item_draw(act, window->width, window->height, share * pacer_allowance(&player->pacer));
    window_draw(window, frame.picture, act->document->scene.look.opacity == 1, opacity);
    return frame;
}

/* Both acts go on moving through a fade, and the one that shows more has more of the time. One
 * label goes before the other comes. */
static void frame_draw(Player *player) {
    Viewer *viewer = &player->viewer;
    Window *window = &viewer->window;
    ShowItem *act = player->act, *leaving = player->leaving;
    double progress = fade_progress(act), opacity = progress * progress * (3 - 2 * progress);
    double share = leaving ? 0.25 + 0.5 * opacity : 1, started = clock_seconds();
    LiveFrame behind = {0};
    if (leaving)
        behind = show_item_present(player, leaving, 1 - share, 1);
    else if (opacity < 1)
        window_clear(window);
    LiveFrame frame = show_item_present(player, act, share, opacity);
    double drawing = clock_seconds() - started;
    if (leaving)
        label_draw(&viewer->hud.canvas, window, leaving, 1 - 2 * progress);
    label_draw(&viewer->hud.canvas, window, act, viewer->hud.help ? 0 : 2 * progress - 1);
    const Playlist *playlist = player->show->queue.playlist;
    Readout readout = readout_make(act->document, &frame, drawing);
    readout.number = (int)(act->item - playlist->items.items) + 1;
    readout.count = playlist->items.count;
    hud_draw(&viewer->hud, window, &readout);
    double waited = window_swap(window);
    double seconds = clock_seconds() - waited - player->pacer.started;
    pacer_learn(&player->pacer, seconds - drawing);
    if (viewer->shooting && frame.converged) {
        viewer->document = act->document;
        viewer_shoot(viewer, &frame);
        viewer->document = NULL;
    }
    const Show *show = player->show;
    if (!show->stats || window->gpu.failed)
        return;
    char more[128];
    snprintf(more, sizeof more, ",\"scene\":%.0f,\"item\":%d,\"fade\":%.3f,\"visitor\":%s",
             show->scenes - 1, readout.number - 1, opacity, player->visited ? "true" : "false");
    frame.samples += behind.samples;
    stats_write(show->stats, show->frames, seconds, act->document, &frame, more);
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
    visitor_serve(player, seconds, step);
    acts_change(player);
    show_item_move(player, player->act, player->fresh ? 0 : seconds, step);
    if (player->leaving && fade_progress(player->act) == 1) {
        show_item_free(player->leaving);
        player->leaving = NULL;
        pages_give_back();
    }
    if (player->leaving)
        show_item_move(player, player->leaving, seconds, step);
    if (!window->minimized)
        frame_draw(player);
}

static bool player_closes(const Player *player) {
    const Show *show = player->show;
    return player->viewer.quitting || interrupt_received() ||
           (!show->options->locked && window_closing(&player->viewer.window)) ||
           (show->options->frames > 0 && show->frames >= show->options->frames);
}

StageEnd stage_run(Show *show, ShowItem *first, Error *error) {
    const Options *options = show->options;
    Player player = {show, {options, .hosted = true}};
    Viewer *viewer = &player.viewer;
    Window *window = &viewer->window;
    const int *size = options->asked.settings.size;
    WindowRequest request = {size[0], size[1], options->fullscreen || !size[0], options->monitor,
                             .robust = true};
    if (!window_open(window, &request, error))
        return STAGE_UNOPENED;
    hud_open(&viewer->hud, options->quiet);
    viewer->hud.locked = options->locked;
    show_item_enter(&player, first);
    bool sound = true;
    while (sound && !player_closes(&player)) {
        window_poll(window, 0);
        frame_run(&player);
        sound = gpu_check(&window->gpu, error);
        show->frames += sound;
        pacer_sleep(&player.pacer, window->synchronized);
    }
    if (!sound)
        item_complain(show->queue.playlist, player.act->item, error,
                      "the show goes on after this item, in a new window");
    show_item_free(player.act);
    show_item_free(player.leaving);
    viewer_close(viewer);
    return sound ? STAGE_CLOSED : STAGE_LOST;
}
