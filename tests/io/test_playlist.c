/* Playlists, their order, and how their items are animated. None of it needs a window. */
#include "app/show/queue.h"
#include "kinds/affine/scene.h"
#include "platform/file.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static const Options no_options;

static Playlist playlist_of(const char *text) {
    Playlist playlist;
    Error error;
    if (!playlist_parse(&playlist, TESTS_DIR "/frozen/x", text, strlen(text), &error))
        fail_msg("%s", error.message);
    return playlist;
}

static void the_frozen_playlist_reads_whole(void **state) {
    (void)state;
    Text bytes = {0};
    Error error;
    assert_true(file_read(TESTS_DIR "/frozen/show.playlist", PLAYLIST_MAX_BYTES, &bytes, &error));
    Playlist playlist = playlist_of(bytes.bytes);
    const PlaylistItem *items = playlist.items.items;
    assert_int_equal(playlist.items.count, 5);
    assert_true(playlist.shuffled && playlist.idle == 20);
    assert_true(items[0].seconds == 12 && items[0].fade == 1.5 && items[0].settings.width == 2);
    assert_true(items[0].morphs[0].count == 1 && items[0].morphs[0].values[0] == 0.5);
    assert_string_equal(items[0].settings.palette, "#024 #fc8");
    assert_string_equal(items[1].title, "Keyed");
    assert_string_equal(items[1].caption, "In two parts");
    assert_true(!items[1].settings.palette && !items[2].title);
    assert_string_equal(items[2].caption, "Shown by default");
    assert_string_equal(items[2].settings.background, "paper");
    assert_true(items[2].motion == MOTION_GROW && items[2].seconds == 3);
    assert_true(items[3].morphs[0].count == 3 && items[3].fade == 0 && items[3].seconds == 12);
    for (int i = 0; i < playlist.items.count; i++) {
        ShowItem *show_item = show_item_open(&playlist, &items[i], &no_options, 1, &error);
        if (!show_item)
            fail_msg("%s", error.message);
        else if (i == 4)
            assert_int_equal(affine_scene(&show_item->document->scene)->graph.edge_count, 3);
        show_item_free(show_item);
    }
    playlist_free(&playlist);
    text_free(&bytes);
}

static void a_mistake_breaks_only_its_item(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"secnods 3", "3:1: unknown playlist statement 'secnods'; did you mean 'seconds'"},
        {"seconds (3", "never closed"},
        {"seconds 0", "3:9: seconds takes from 0.1"},
        {"seconds 2,5", "decimal"},
        {"morph k = 0,5", "decimal comma"},
        {"morph k = 1", "two values"},
        {"motion stil", "did you mean 'still'"},
        {"idle 5", "above the first 'play'"},
        {"entry two words", "in quotes"},
        {"title \"open", "no closing quote"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        text_printf(&text, "play a\nplay b\n%s\nplay c\nseconds 7", cases[i][0]);
        Playlist playlist = playlist_of(text.bytes);
        const PlaylistItem *items = playlist.items.items;
        assert_int_equal(playlist.items.count, 3);
        assert_true(!items[0].fault && !items[2].fault && items[2].seconds == 7);
        if (!items[1].fault || !strstr(items[1].fault, cases[i][1]))
            fail_msg("%s gives %s", cases[i][0], items[1].fault);
        playlist_free(&playlist);
        text_free(&text);
    }
}

static void assert_playlist_refused(const char *head, const char *line, int count,
                                    const char *why) {
    Text text = {0};
    text_printf(&text, "%s", head);
    for (int i = 0; i < count; i++)
        text_printf(&text, "%s\n", line);
    Playlist playlist;
    Error error;
    assert_false(playlist_parse(&playlist, "x", text_string(&text), text.length, &error));
    if (!strstr(error.message, why))
        fail_msg("%s", error.message);
    text_free(&text);
}

static void a_bad_head_or_a_limit_refuses_the_whole(void **state) {
    (void)state;
    assert_playlist_refused("version 2\n", "play a", 1, "x:1:9: this Frond reads");
    assert_playlist_refused("set k = 1\n", "play a", 1, "below a 'play'");
    assert_playlist_refused("", "# nothing", 1, "nothing to show");
    assert_playlist_refused("", "play a", PLAYLIST_MAX_ITEMS + 1, "10000 items");
    assert_playlist_refused("play a\n", "what", PLAYLIST_MAX_FAULTS + 1, "100 faulty lines");
    assert_playlist_refused("play a\n", "", PLAYLIST_MAX_BYTES, "1048576 bytes");
}

static int queue_step(PlayQueue *queue, int step) {
    queue_seek(queue, step, 1);
    ShowItem *show_item = queue_take(queue);
    int index = show_item ? (int)(show_item->item - queue->playlist->items.items) : -1;
    show_item_free(show_item);
    return index;
}

static void the_queue_loops_both_ways_past_broken_items(void **state) {
    (void)state;
    Playlist playlist = playlist_of("play cantor\nplay no-such\nplay koch\nplay dragon");
    PlayQueue queue;
    queue_open(&queue, &playlist, &no_options);
    static const int moves[][2] = {{1, 0},  {1, 2},  {1, 3},  {1, 0},
                                   {-1, 3}, {-1, 2}, {-1, 0}, {-1, 3}};
    for (int i = 0; i < COUNT_OF(moves); i++) {
        queue_seek(&queue, 1, 1);
        assert_int_equal(queue_step(&queue, moves[i][0]), moves[i][1]);
    }
    queue_close(&queue);
    playlist_free(&playlist);
}

static void a_shuffled_round_has_each_item_once_and_none_twice_running(void **state) {
    (void)state;
    Playlist playlist = playlist_of("order shuffled\nplay cantor\nplay cantor\nplay cantor");
    PlayQueue queue;
    queue_open(&queue, &playlist, &no_options);
    int last = -1, openers = 0;
    for (int round = 0; round < 40; round++) {
        int seen = 0;
        for (int i = 0; i < 3; i++) {
            int index = queue_step(&queue, 1);
            assert_true(index >= 0 && index != last);
            seen |= 1 << (index & 3);
            openers |= i == 0 ? seen : 0;
            last = index;
        }
        assert_int_equal(seen, 7);
    }
    assert_int_equal(openers, 7);
    queue_close(&queue);
    playlist_free(&playlist);
}

static void show_item_pass(ShowItem *show_item, double seconds) {
    Error error;
    if (!show_item_advance(show_item, seconds, 0, 1, &error))
        fail_msg("%s", error.message);
}

static void items_morph_grow_and_step_on_time(void **state) {
    (void)state;
    Playlist playlist = playlist_of("seconds 10\nplay sierpinski\nmorph k = 0.5, 0.3, 0.4\n"
                                    "play l-koch\nplay iterates-disc\nsteps 4\n"
                                    "play sierpinski\nmorph k = 0.5, 3");
    ShowItem *items[4];
    Error error;
    for (int i = 0; i < 4; i++) {
        items[i] = show_item_open(&playlist, &playlist.items.items[i], &no_options, 1, &error);
        assert_non_null(items[i]);
    }
    static const double ratios[] = {0.4, 0.3, 0.35, 0.4, 0.4};
    for (int i = 0; i < COUNT_OF(ratios); i++) {
        show_item_pass(items[0], 2.5);
        assert_true(
            fabs(affine_ratio(&affine_scene(&items[0]->document->scene)->graph.maps[0].transform) -
                 ratios[i]) < 1e-9);
    }
    for (int second = 1; second < 10; second += 2) {
        show_item_pass(items[1], second > 1 ? 2 : 1);
        assert_true(fabs(items[1]->document->scene.settings.grown - double_min(second / 7.0, 1)) <
                    0.06);
        show_item_pass(items[2], second > 1 ? 2 : 1);
        assert_int_equal(items[2]->document->scene.settings.steps, second / 2);
    }
    const Document *last_good = items[3]->document;
    assert_false(show_item_advance(items[3], 10, 0, 1, &error));
    assert_ptr_equal(items[3]->document, last_good);
    for (int i = 0; i < 4; i++)
        show_item_free(items[i]);
    playlist_free(&playlist);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_frozen_playlist_reads_whole),
        cmocka_unit_test(a_mistake_breaks_only_its_item),
        cmocka_unit_test(a_bad_head_or_a_limit_refuses_the_whole),
        cmocka_unit_test(the_queue_loops_both_ways_past_broken_items),
        cmocka_unit_test(a_shuffled_round_has_each_item_once_and_none_twice_running),
        cmocka_unit_test(items_morph_grow_and_step_on_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
