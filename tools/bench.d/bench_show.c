/* Plays one round of a playlist through the show's own code, with no window.
 *   bench_show [PLAYLIST] [--size WxH] [--fps N] [--seconds SEC] [--device D] [OPTION...]
 * The defaults are the bundled playlist, 1920x1080 and 60 frames a second. It prints a line for
 * each item: its name, its least resolution as a part of the full width, and milliseconds of its
 * frames. Those are the 95th percentile after the fade, the same during the fade, when two items
 * are drawn, and the most of any frame, the change of item included. The last column is the most of
 * this thread's processor time, which a busy machine disturbs less. */
#include "app/device.h"
#include "app/show/playback.h"
#include "app/viewer/pacer.h"
#include "base/embedded.h"
#include "base/log.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "platform/pages.h"
#include "timing.h"

#include <stdio.h>

typedef struct {
    const char *name;
    Readings alone, fading;
    double resolution, most_used;
} ItemRecord;

static void record_print(ItemRecord *record) {
    printf("%s %.2f %.1f %.1f %.1f %.1f\n", record->name, record->resolution,
           1e3 * readings_quantile(&record->alone, 0.95),
           1e3 * readings_quantile(&record->fading, 0.95),
           double_max(1e3 * readings_quantile(&record->alone, 1),
                      1e3 * readings_quantile(&record->fading, 1)),
           1e3 * record->most_used);
    fflush(stdout);
    ARRAY_FREE(record->alone);
    ARRAY_FREE(record->fading);
}

/* The first item comes again at the end, since at the start it follows no other. */
static void round_play(Playback *playback, const int size[2], double fps) {
    double aspect = (double)size[0] / size[1];
    Pacer pacer = {SWAP_MAILBOX};
    ItemRecord record = {playback->current->item->operand, .resolution = 1};
    while (!playback->gpu->failed) {
        double started = clock_seconds(), before = thread_seconds();
        double step = pacer_begin(&pacer, started, fps);
        precompiler_deliver(playback->precompiler, playback->gpu);
        if (playback_change_item(playback, aspect)) {
            record_print(&record);
            if (playback->queue->position > playback->queue->playlist->items.count)
                return;
            record = (ItemRecord){playback->current->item->operand, .resolution = 1};
        }
        playback_advance(playback, step, step, aspect);
        pacer_learn(&pacer, clock_seconds() - started, 0);
        PlaybackFrame frame = playback_draw(playback, size[0], size[1], pacer_allowance(&pacer));
        Readings *times = playback->leaving ? &record.fading : &record.alone;
        ARRAY_PUSH(*times, clock_seconds() - started);
        record.most_used = double_max(thread_seconds() - before, record.most_used);
        record.resolution = double_min((double)frame.front.width / size[0], record.resolution);
        gpu_wait(playback->gpu);
        clock_sleep_until(pacer.due);
    }
    record_print(&record);
}

static bool playlist_play(const Playlist *playlist, const Options *options, Error *error) {
    static Headless headless;
    static Precompiler precompiler;
    static PlayQueue queue;
    const int *size = options->asked.settings.size;
    size = size[0] ? size : (const int[]){1920, 1080};
    double aspect = (double)size[0] / size[1];
    queue_open(&queue, playlist, options);
    queue_seek(&queue, 1, aspect);
    ShowItem *first = queue_take(&queue);
    if (!first)
        return error_set(error, "no item could be opened");
    if (!device_open(&headless, options, error)) {
        show_item_free(first);
        return false;
    }
    GlContext second;
    if (context_open_shared(&second, &headless.context))
        precompiler_open(&precompiler,
                         (SharedContext){&second, context_bind, context_find_function});
    precompiler_start_all(&precompiler, &headless.gpu);
    Playback playback;
    playback_open(&playback, &queue, &headless.gpu, &precompiler, first, aspect);
    round_play(&playback, size, options->fps > 0 ? options->fps : 60);
    playback_close(&playback);
    precompiler_close(&precompiler, &headless.gpu);
    bool drawn = gpu_check(&headless.gpu, error);
    context_destroy(&second);
    device_close(&headless);
    return drawn;
}

static bool playlist_load(Playlist *playlist, const Options *options, Error *error) {
    if (!options->operands.count)
        return playlist_parse(playlist, embedded_playlists->name, embedded_playlists->text,
                              embedded_playlists->length, error);
    const char *path = options->operands.items[0];
    Text bytes = {0};
    bool read = file_read(path, PLAYLIST_MAX_BYTES, &bytes, error) &&
                playlist_parse(playlist, path, text_string(&bytes), bytes.length, error);
    text_free(&bytes);
    return read;
}

int main(int count, char **arguments) {
    pages_keep_lean();
    log_set_default(log_to_standard_error());
    static Options options;
    Error error;
    if (!options_parse(&options, TAKES_SETTINGS | TAKES_FRAMES | TAKES_SHOW | TAKES_DEVICE,
                       count - 1, arguments + 1, &error))
        return log_error(&error), 2;
    Playlist playlist;
    if (!playlist_load(&playlist, &options, &error))
        return log_error(&error), 1;
    bool played = playlist_play(&playlist, &options, &error);
    playlist_free(&playlist);
    return played ? 0 : (log_error(&error), 1);
}
