#include "app/commands.h"
#include "app/show/player.h"
#include "app/viewer/window.h"
#include "base/log.h"
#include "formats/formats.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/pages.h"
#include "platform/signals.h"

#include <string.h>

static const double DEFAULT_ASPECT = 16.0 / 9;
static const double FIRST_PAUSE = 0.25, MAX_PAUSE = 8; /* seconds, before another window */

/* A model is a playlist of one item, and a Fractint file one of all its entries. */
static void models_list(Playlist *playlist, const char *operand, const Source *source) {
    *playlist = playlist_make();
    EntryNames names = {0};
    Error unused; /* opening the item reports the error */
    if (source->text && model_list_entries(source, &playlist->arena, &names, &unused))
        for (int i = 0; i < names.count; i++)
            playlist_add(playlist, operand, names.items[i]);
    if (!playlist->items.count)
        playlist_add(playlist, operand, NULL);
    ARRAY_FREE(names);
}

static bool playlist_load(Playlist *playlist, const Options *options, Error *error) {
    if (!options->operands.count)
        return playlist_parse_default(playlist, error);
    const char *path = options->operands.items[0];
    bool piped = strcmp(path, "-") == 0;
    /* What can be read only once must be a playlist. */
    bool certain = piped || text_ends_with(path, ".playlist") || file_type(path) == FILE_PIPE;
    Text bytes = {0};
    Arena scratch = {0};
    Source source = {0};
    bool read = file_read(path, certain ? PLAYLIST_MAX_BYTES : SOURCE_MAX_BYTES, &bytes, error);
    if (read && !source_decode(&source, &scratch, path, text_string(&bytes), bytes.length, error))
        source = (Source){0};
    if (certain || (source.text && playlist_is(&source))) {
        read = read && playlist_parse(playlist, piped ? "<stdin>" : path, text_string(&bytes),
                                      bytes.length, error);
    } else {
        models_list(playlist, path, &source);
        read = true;
    }
    arena_free(&scratch);
    text_free(&bytes);
    return read;
}

/* Opens each item, and advances it to its end in a few large steps. */
static bool playlist_check(const Playlist *playlist, const Options *options, Error *error) {
    enum { STRIDES = 8 };
    int broken = 0;
    double seconds = 0;
    for (int i = 0; i < playlist->items.count; i++) {
        const PlaylistItem *item = &playlist->items.items[i];
        ShowItem *show_item = show_item_open(playlist, item, options, DEFAULT_ASPECT, error);
        bool ok = show_item != NULL;
        for (int stride = 0; ok && stride < STRIDES; stride++)
            ok = show_item_advance(show_item, show_item->seconds / STRIDES, 0, DEFAULT_ASPECT,
                                   error);
        if (ok)
            seconds += show_item->seconds;
        else
            item_log_error(playlist, item, error, "this item is broken");
        broken += !ok;
        show_item_free(show_item);
    }
    if (broken)
        return error_set(error, "broken items: %d of %d", broken, playlist->items.count);
    printf("%d item%s, %g seconds a round\n", playlist->items.count,
           playlist->items.count == 1 ? "" : "s", seconds);
    return true;
}

/* A failure before the first frame ends the program, since whoever started it is still there to
 * read the message. After that, the show is retried in a new window. */
static bool show_run(Show *show, Error *error) {
    ShowItem *show_item = NULL;
    for (double pause = FIRST_PAUSE; !interrupt_received();) {
        if (!show_item) {
            queue_seek(&show->queue, 1, DEFAULT_ASPECT);
            show_item = queue_take(&show->queue);
        }
        if (!show_item && show->frames == 0)
            return error_set(error, "there is nothing to show: no item could be opened");
        double frames = show->frames;
        PlayerExit end = show_item ? player_run(show, show_item, error) : PLAYER_DEVICE_LOST;
        if (end == PLAYER_CLOSED)
            return true;
        if (end == PLAYER_DEVICE_LOST)
            show_item = NULL;
        if (show->frames == 0 && (show_item || show->scenes >= show->queue.playlist->items.count)) {
            show_item_free(show_item);
            return false;
        }
        if (show_item && pause < MAX_PAUSE)
            log_warning("%s; trying again", error->message);
        pause = show->frames > frames ? FIRST_PAUSE : double_min(2 * pause, MAX_PAUSE);
        interrupt_sleep_until(clock_seconds() + pause);
    }
    show_item_free(show_item);
    return true;
}

bool command_show(const Options *options, Error *error) {
    pages_keep_lean();
    Playlist playlist;
    if (!playlist_load(&playlist, options, error))
        return false;
    Output stats = {0};
    bool done = options->check ? playlist_check(&playlist, options, error)
                               : !options->stats || output_open(&stats, options->stats, error);
    if (done && !options->check) {
        Show show = {options, .stats = stats.file};
        queue_open(&show.queue, &playlist, options);
        done = show_run(&show, error) && (!options->stats || output_commit(&stats, error));
        queue_close(&show.queue);
    }
    output_discard(&stats);
    playlist_free(&playlist);
    return done;
}
