/* A playlist is the same however it was saved. */
#include "app/show/playlist.h"
#include "platform/file.h"
#include "support/saving.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void item_describe(const PlaylistItem *item, Text *text) {
    assert_null(item->fault);
    const char *strings[] = {item->operand, item->entry, item->title, item->caption};
    for (int i = 0; i < COUNT_OF(strings); i++)
        text_printf(text, "%s|", strings[i] ? strings[i] : "");
    text_printf(text, "%d %g %g\n", item->motion, item->seconds, item->fade);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (settings_has(&item->settings, id))
            settings_format(&item->settings, id, text);
    for (int i = 0; i < item->morph_count; i++)
        for (int k = 0; k < item->morphs[i].count; k++)
            text_printf(text, "%s=%g ", item->morphs[i].name, item->morphs[i].values[k]);
}

/* Frees the bytes. */
static Text playlist_describe(Text bytes) {
    Playlist playlist;
    Error error;
    if (!playlist_parse(&playlist, "p", bytes.bytes, bytes.length, &error))
        fail_msg("%s", error.message);
    assert_true(playlist_is(&playlist.source));
    Text text = {0};
    text_printf(&text, "%g %d\n", playlist.idle, playlist.shuffled);
    for (int i = 0; i < playlist.items.count; i++)
        item_describe(&playlist.items.items[i], &text);
    playlist_free(&playlist);
    text_free(&bytes);
    return text;
}

static void test_saving_changes_no_playlist(void **state) {
    (void)state;
    Text original = {0}, copy = {0};
    assert_true(
        file_read(TESTS_DIR "/frozen/show.playlist", PLAYLIST_MAX_BYTES, &original, &(Error){0}));
    text_printf(&original, "play \"mes modèles/épi.frond\"\n  set k = -1e-3");
    text_add(&copy, original.bytes, original.length);
    Text expected = playlist_describe(copy);
    Random random = {1};
    for (int trial = 0; trial < 50; trial++) {
        Text got = playlist_describe(text_resave(original.bytes, &random));
        assert_string_equal(got.bytes, expected.bytes);
        text_free(&got);
    }
    text_free(&original);
    text_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_saving_changes_no_playlist)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
