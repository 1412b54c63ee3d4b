#include "app/show/queue.h"

#include "base/log.h"
#include "base/random.h"

void item_log_error(const Playlist *playlist, const PlaylistItem *item, const Error *error,
                    const char *consequence) {
    log_error(error);
    if (playlist->source.text)
        source_warn(&playlist->source, item->offset, "%s", consequence);
    else
        log_warning("%s: %s", item->entry ? item->entry : item->operand, consequence);
}

static void order_shuffle(int *order, int count, uint64_t seed, int64_t round) {
    Random random = {hash_combine(seed, (uint64_t)round)};
    for (int i = 0; i < count; i++) {
        int other = random_below(&random, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
}

/* Each round has an order of its own, and never begins with the item that ended the last. */
static const PlaylistItem *item_at(const PlayQueue *queue, int64_t position) {
    const Playlist *playlist = queue->playlist;
    int count = playlist->items.count, place = (int)((position % count + count) % count);
    if (!playlist->shuffled || count < 3)
        return &playlist->items.items[place];
    int64_t round = (position - place) / count;
    int *order = NEW(int, count);
    order_shuffle(order, count, queue->options->asked.settings.seed, round - 1);
    int last = order[count - 1];
    order_shuffle(order, count, queue->options->asked.settings.seed, round);
    const PlaylistItem *item =
        &playlist->items.items[order[place < 2 && order[0] == last ? !place : place]];
    free(order);
    return item;
}

static void search_run(void *context) {
    PlayQueue *queue = context;
    const Playlist *playlist = queue->playlist;
    bool *failed = NEW(bool, playlist->items.count);
    for (int left = playlist->items.count; left > 0 && !queue->found && !queue->cancelled;) {
        queue->found_at += queue->step;
        const PlaylistItem *item = item_at(queue, queue->found_at);
        if (failed[item - playlist->items.items])
            continue;
        Error error;
        queue->found = show_item_open(playlist, item, queue->options, queue->aspect, &error);
        if (!queue->found)
            item_log_error(playlist, item, &error, "this item is skipped");
        failed[item - playlist->items.items] = true;
        left--;
    }
    free(failed);
    if (queue->found && queue->precompiler && !queue->cancelled) {
        const Document *document = queue->found->document;
        precompiler_prepare(queue->precompiler, &document->scene, &document->rig.camera);
    }
    queue->finished = true;
}

void queue_open(PlayQueue *queue, const Playlist *playlist, const Options *options) {
    *queue = (PlayQueue){playlist, options, .position = -1};
}

static ShowItem *search_end(PlayQueue *queue) {
    if (queue->searching && queue->threaded)
        thread_join(&queue->thread);
    ShowItem *found = queue->found;
    queue->found = NULL;
    queue->searching = false;
    return found;
}

void queue_close(PlayQueue *queue) {
    queue->cancelled = true;
    show_item_free(search_end(queue));
}

void queue_seek(PlayQueue *queue, int step, double aspect) {
    if (queue->searching && queue->step == step)
        return;
    queue_close(queue);
    queue->searching = true;
    queue->finished = queue->cancelled = false;
    queue->step = step;
    queue->aspect = aspect;
    queue->found_at = queue->position;
    queue->threaded = thread_start(&queue->thread, search_run, queue);
    if (!queue->threaded)
        search_run(queue);
}

bool queue_ready(const PlayQueue *queue) {
    return queue->searching && queue->finished;
}

ShowItem *queue_take(PlayQueue *queue) {
    ShowItem *show_item = search_end(queue);
    if (show_item) {
        queue->position = queue->found_at;
        show_item->seed =
            hash_combine(queue->options->asked.settings.seed, (uint64_t)queue->position);
    }
    return show_item;
}
