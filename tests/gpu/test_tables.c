/* The tables of settings, kinds and methods are whole and true, and a new kind needs nothing else.
 */
#include "gpu/render.h"

#include "app/viewer/key_help.h"
#include "engine/describe.h"
#include "engine/job.h"
#include "kinds/kinds.h"
#include "model/reading/numbers.h"
#include "model/reading/statements.h"
#include "support/parsing.h"

#include <string.h>

static void each_setting_is_described_and_reads_back(void **state) {
    (void)state;
    Arena arena = {0};
    Error error;
    int keys = 0;
    Settings defaults = {0};
    settings_fill_defaults(&defaults);
    assert_int_equal(defaults.given, 0);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *setting = &setting_table[id];
        assert_int_equal(setting_find(setting_name(id)), id);
        assert_true(setting->help && (setting->placeholder || setting->type == TYPE_CHOICE));
        assert_true(setting->expects || setting_takes_words(id));
        assert_true(setting->animation == ANIMATION_NONE || setting->type <= TYPE_POINT);
        assert_true(!(setting->flags & SETTING_NAMES_FILE) || setting->type == TYPE_STRING);
        for (SettingId other = 0; other < id && setting->key; other++)
            assert_int_not_equal(setting_table[other].key, setting->key);

        keys += setting->key != 0;

        Text value = {0}, again = {0};
        if (setting->fallback) {
            settings_format(&defaults, id, &value);
            assert_string_equal(value.bytes, setting->fallback);
        }
        int count = 0;
        for (Settings settings = {0};
             value.length = again.length = 0, setting_format_choice(id, count, &value); count++) {
            assert_true(settings_set(&settings, &arena, id, value.bytes, &error));
            settings_format(&settings, id, &again);
            assert_string_equal(again.bytes, value.bytes);
        }
        assert_true(count > 1 || !(setting->key || setting->type == TYPE_CHOICE));
        text_free(&value);
        text_free(&again);
    }
    assert_in_range(keys, 1, HELP_SETTING_KEYS);
    arena_free(&arena);
}

static bool list_holds(const ProgramList *list, const Program *program) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i] == program)
            return true;
    return false;
}

/* Draws with a profile, which has a row for each program that ran, and returns the method. */
static const Method *method_check(const char *model, const char *options) {
    TestScene test;
    test_scene_open(&test, model, options);
    Gpu *gpu = test_gpu();
    gpu->profile = (Profile){.wanted = true};
    Renderer renderer;
    renderer_open(&renderer, gpu, &test.scene);
    const Method *method = renderer.method;
    renderer_draw(&renderer, &(RenderRequest){test.view, .samples = 2 * view_pixels(&test.view)});
    renderer_output(&renderer, 8);
    assert_int_equal(renderer_depth(&renderer) && test.view.camera.perspective, test.scene.solid);
    renderer_close(&renderer);

    ProgramList listed = {0};
    method_list_programs(method, &listed);
    assert_true(gpu->profile.rows.count > 1);
    for (int i = 0; i < gpu->profile.rows.count; i++)
        if (!list_holds(&listed, gpu->profile.rows.items[i].program))
            fail_msg("'%s' does not list %s", method->name,
                     gpu->profile.rows.items[i].program->name);
    ARRAY_FREE(listed);
    ARRAY_FREE(gpu->profile.rows);
    gpu->profile.wanted = false;
    test_scene_close(&test);
    return method;
}

static void each_method_is_chosen_and_lists_what_it_runs(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"fern", ""},
        {"map a = s(1.2) r(50) weight 1\nmap b = s(0.3) t(1, 0) weight 1", ""},
        {"menger", ""},
        {"menger", "--method escape"},
        {"escape-dragon", ""},
        {"iterates-balls", ""},
        {"formula-rose", ""},
        {"formula-silk", "--tone flame --sampling weighted"},
        {"chain-queue", ""},
        {"mandelbrot", ""},
        {"julia-rabbit", "--method chaos"},
        {"l-koch", ""},
        {"l-hilbert", "--eye 9,9,9 --steps 2"}};
    const Method *used[COUNT_OF(cases)];
    for (int i = 0; i < COUNT_OF(cases); i++)
        used[i] = method_check(cases[i][0], cases[i][1]);
    int count = 0;
    for (const ModelKind *const *kind = model_kinds; *kind; kind++) {
        assert_true((*kind)->name && (*kind)->describe && (*kind)->prepare &&
                    (*kind)->choose_method);
        assert_int_equal(!(*kind)->follow, !(*kind)->format_address);
        for (const Method *const *method = (*kind)->methods; *method; method++, count++)
            assert_string_equal((*method)->name, count < COUNT_OF(cases)
                                                     ? used[count]->name
                                                     : "a method without a case");
    }
    assert_int_equal(count, COUNT_OF(cases));
}

/* A whole kind of model: `grey LEVEL` fills the picture with that much light. */

static bool grey_read(Reading *reading) {
    double *level = ARENA_NEW(&reading->model->arena, double, 1);
    reading->model->data = level;
    reading->model->space = 2;
    return number_parse_alone(&reading->parser, &reading->keyword, level);
}

static bool grey_describe(const Model *model, const DescribeRequest *request, cJSON *report,
                          Error *error) {
    (void)request, (void)error;
    return cJSON_AddNumberToObject(report, "level", *(const double *)model->data);
}

static bool grey_prepare(Scene *scene, Error *error) {
    (void)error;
    scene->subject.high = vec(1, 1, 0);
    return true;
}

static void *grey_create(const RenderContext *context) {
    return memcpy(NEW(RenderContext, 1), context, sizeof *context);
}

static void grey_begin(void *instance, const RenderRequest *request) {
    (void)instance, (void)request;
}

static double grey_add(void *instance, double samples) {
    (void)instance;
    return samples;
}

static void grey_resolve(void *instance, Resource *picture) {
    const RenderContext *context = instance;
    float level = (float)*(const double *)context->scene->model->data;
    Float4 *pixels = NEW(Float4, picture->width * picture->height);
    for (int i = 0; i < picture->width * picture->height; i++)
        pixels[i] = (Float4){{level, level, level, 1}};
    image_upload(context->gpu, picture, GL_RGBA, GL_FLOAT, pixels);
    free(pixels);
}

static const Method grey_method = {"grey",          .spp = 1,
                                   .draft_spp = 1,  .create = grey_create,
                                   .destroy = free, .begin = grey_begin,
                                   .add = grey_add, .resolve = grey_resolve};

static const Method *grey_choose_method(const Scene *scene) {
    (void)scene;
    return &grey_method;
}

static const Statement grey_statements[] = {{"grey", grey_read, .once = true}, {0}};
static const ModelKind grey_kind = {
    "grey", grey_describe, grey_prepare, grey_choose_method, {&grey_method}, grey_statements};

static Gpu *test_device(void *context, Error *error) {
    (void)context, (void)error;
    return test_gpu();
}

static void a_new_kind_is_read_described_and_drawn_in_tiles(void **state) {
    (void)state;
    static const char text[] = "title \"Grey\"\nlet k = 0.25\ngrey 2 * k\nbloom 0\n";
    const ModelKind *const kinds[] = {model_kinds[0], &grey_kind, NULL};
    Input input = {.model = {.source = {"m", text, sizeof text - 1}}};
    Arena scratch = {0};
    Error error;
    assert_true(
        statements_read(kinds, &input.model, &(ModelRequest){0}, &(Draft){0}, &scratch, &error));
    cJSON *report = input_describe(&input, true, &error);
    assert_near(cJSON_GetNumberValue(cJSON_GetObjectItem(report, "level")), 0.5);
    cJSON_Delete(report);

    unsigned char rgba[40][70][4] = {0};
    assert_true(overrides_set(&input.asked, "size", "70x40", &error) &&
                overrides_set(&input.asked, "tile", "32", &error));
    assert_true(
        job_draw_pixels(&(RenderJob){&input, {.device = test_device}}, &rgba[0][0][0], &error));
    for (int i = 0; i < 40 * 70; i++)
        assert_in_range(rgba[i / 70][i % 70][1], 186, 189); /* half the light is 187.5 in sRGB */
    arena_free(&scratch);
    input_close(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_setting_is_described_and_reads_back),
        cmocka_unit_test(each_method_is_chosen_and_lists_what_it_runs),
        cmocka_unit_test(a_new_kind_is_read_described_and_drawn_in_tiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
