#include "app/show/playback.h"

#include "platform/pages.h"

static const double RETRY_SECONDS = 5; /* after a round in which no item opened */

/* From 0 when the item begins to 1 when it has the window to itself. */
static double fade_progress(const ShowItem *show_item) {
    double seconds = double_min(show_item->item->fade, show_item->seconds / 2);
    return seconds > 0 ? double_min(show_item->time / seconds, 1) : 1;
}

static void item_start(Playback *playback, ShowItem *show_item, double aspect) {
    show_item_free(playback->leaving);
    playback->leaving = playback->current;
    playback->current = show_item;
    playback->due = show_item->seconds;
    playback->fresh = true;
    precompiler_deliver(playback->precompiler, playback->gpu);
    show_item_attach(show_item, playback->gpu, aspect, playback->leaving);
}

void playback_open(Playback *playback, PlayQueue *queue, Gpu *gpu, Precompiler *precompiler,
                   ShowItem *first, double aspect) {
    *playback = (Playback){queue, gpu, precompiler};
    queue->precompiler = precompiler;
    programs_warm_up(gpu, &first->document->scene, &first->document->rig.camera);
    item_start(playback, first, aspect);
}

void playback_close(Playback *playback) {
    queue_close(playback->queue);
    playback->queue->precompiler = NULL;
    show_item_free(playback->current);
    show_item_free(playback->leaving);
}

bool playback_change_item(Playback *playback, double aspect) {
    PlayQueue *queue = playback->queue;
    if (playback->current->time < playback->due)
        return false;
    if (!queue->searching)
        queue_seek(queue, 1, aspect);
    if (!queue_ready(queue))
        return false;
    ShowItem *next = queue_take(queue);
    if (next)
        item_start(playback, next, aspect);
    else
        playback->due = playback->current->time + RETRY_SECONDS;
    return next;
}

static void item_advance(Playback *playback, ShowItem *show_item, double seconds, double step,
                         double aspect) {
    Error error;
    if (show_item_advance(show_item, seconds, step, aspect, &error))
        return;
    item_log_error(playback->queue->playlist, show_item->item, &error, "this item is cut short");
    if (show_item == playback->current)
        playback->due = 0;
}

void playback_advance(Playback *playback, double seconds, double step, double aspect) {
    if (playback->fresh && !playback->queue->searching)
        queue_seek(playback->queue, 1, aspect);
    item_advance(playback, playback->current, playback->fresh ? 0 : seconds, step, aspect);
    playback->fresh = false;
    if (playback->leaving && fade_progress(playback->current) == 1) {
        show_item_free(playback->leaving);
        playback->leaving = NULL;
        pages_give_back();
    }
    if (playback->leaving)
        item_advance(playback, playback->leaving, seconds, step, aspect);
}

/* Both items keep moving during a fade, and the more visible one gets more of the frame's time. */
PlaybackFrame playback_draw(Playback *playback, int width, int height, double seconds) {
    double progress = fade_progress(playback->current);
    PlaybackFrame frame = {.progress = progress, .opacity = smooth_step(progress, 0, 1)};
    double front = (playback->leaving ? 0.25 + 0.5 * frame.opacity : 1) * seconds,
           behind = seconds - front;
    if (playback->leaving)
        frame.behind = show_item_draw(playback->leaving, width, height, behind,
                                      double_max(front - playback->current->host_seconds, 0));
    frame.front = show_item_draw(playback->current, width, height, front,
                                 double_max(behind - frame.behind.host_seconds, 0));
    return frame;
}
