#include "formats/formats.h"
#include "formats/model_write.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static Model parsed(const char *text) {
    Model model;
    Error error;
    if (!model_parse(&model, "test", text, strlen(text), &(ModelRequest){.quiet = true}, &error))
        fail_msg("%s", error.message);
    return model;
}

static void expect_written(const char *text, const ModelEdits *edits, const char *expected) {
    Model model = parsed(text), again = parsed(expected);
    Text written = {0};
    model_write(&model, edits, &written);
    assert_string_equal(text_string(&written), expected);
    text_free(&written);
    model_free(&model);
    model_free(&again);
}

static void only_edited_lines_change(void **unused) {
    (void)unused;
    ModelEdits edits = {.settings = {.center = {{-1e-7, 2}}, .palette = "#123 #fff", .spp = 9},
                        .overrides = &(Parameter){"k", -0.25},
                        .override_count = 1};
    settings_mark(&edits.settings, SETTING_CENTER);
    settings_mark(&edits.settings, SETTING_PALETTE);
    settings_mark(&edits.settings, SETTING_SPP);
    expect_written("# A note\n\nlet k = min(0.5,\n  1) # ratio\nlet j = k\n"
                   "camera center (1 +\n 1), 0 roll 5\ncamera width 3\npalette ember\nbloom 2\n"
                   "map a = s(j)\nautomaton {\n  palette -> palette : a\n}",
                   &edits,
                   "# A note\n\nlet k = -0.25 # ratio\nlet j = k\nbloom 2\n"
                   "map a = s(j)\nautomaton {\n  palette -> palette : a\n}\n"
                   "palette \"#123 #fff\"\ncamera center -1e-07, 2\ncamera width 3\n");
}

static void a_camera_stays_unless_it_is_edited(void **unused) {
    (void)unused;
    const char *text = "map a = s(0.5)\ncamera width 1 / 3 # close\n";
    expect_written(text, &(ModelEdits){0}, text);
}

static void fractint_systems_become_maps(void **unused) {
    (void)unused;
    expect_written("a\"b (3D) {\n.1 .2 .3 .4 .5 .6 .7 .8 .9 1 2 3 1\n"
                   "0 0 0 0 0 0 0 0 0 4 5 6 0\n}",
                   &(ModelEdits){0},
                   "title \"a\\\"b\"\n"
                   "map a = m(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 2, 3) weight 1\n"
                   "map b = m(0, 0, 0, 0, 0, 0, 0, 0, 0, 4, 5, 6) weight 0\n");
    expect_written("; bare\n.5 .1 .2 .4 1 -2\n", &(ModelEdits){0},
                   "title \"test\"\nmap a = m(0.5, 0.1, 0.2, 0.4, 1, -2)\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_edited_lines_change),
        cmocka_unit_test(a_camera_stays_unless_it_is_edited),
        cmocka_unit_test(fractint_systems_become_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
