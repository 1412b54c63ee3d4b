/* Seeded checks of what must hold for any input. */
#include "base/embedded.h"
#include "formats/formats.h"
#include "formats/model_write.h"
#include "kinds/affine/model.h"
#include "kinds/complex/kind.h"
#include "kinds/lsystem/model.h"
#include "lsystem/derive.h"
#include "platform/file.h"
#include "support/parsing.h"
#include "support/saving.h"
#include "support/words.h"

#include <ctype.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static const ModelRequest quiet = {.quiet = true};

static void graph_describe(const Graph *graph, Text *text) {
    for (int m = 0; m < graph->map_count; m++)
        for (int i = 0; i < 12; i++)
            text_printf(text, "%a ",
                        0.0 + (i < 9 ? graph->maps[m].transform.row[i / 3].at[i % 3]
                                     : graph->maps[m].transform.shift.at[i - 9]));
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        text_printf(text, "%d %d %.12g\n", edge->source, edge->map, edge->weight);
}

static void word_describe(const Lsystem *system, Text *text) {
    Derivation derivation;
    Error error;
    assert_true(derivation_open(&derivation, system, (DeriveRequest){2, 1, true}, &error));
    text_printf(text, "%a %a\n", system->angle, system->heading);
    for (const Module *module; (module = derivation_next_leaf(&derivation));) {
        const Symbol *symbol = &system->symbols[module->symbol];
        text_printf(text, "%c%d ",
                    isalnum((unsigned char)*symbol->spelling) ? *symbol->spelling : '?',
                    symbol->action);
        for (int i = 0; i < module->argument_count; i++)
            text_printf(text, "%a ", module->arguments[i]);
    }
    derivation_close(&derivation);
}

/* What decides a model's picture. */
static Text model_describe(const Model *model) {
    Text text = {0};
    text_printf(&text, "%s %d\n", model->kind->name, model->space);
    if (model_quadratic(model))
        text_printf(&text, "%a %a\n", model_quadratic(model)->c.x, model_quadratic(model)->c.y);
    if (model->words)
        graph_describe(model->words, &text);
    if (model_lsystem(model))
        word_describe(model_lsystem(model), &text);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (settings_has(&model->settings, id))
            settings_format(&model->settings, id, &text);
    return text;
}

/* Frees the bytes. */
static void assert_reads_as(Text bytes, const Model *expected) {
    Model model;
    Error error;
    if (!model_parse(&model, "m", bytes.bytes, bytes.length, &quiet, &error))
        fail_msg("%s", error.message);
    Text got = model_describe(&model), wanted = model_describe(expected);
    assert_string_equal(got.bytes, wanted.bytes);
    text_free(&got);
    text_free(&wanted);
    text_free(&bytes);
    model_free(&model);
}

/* Frees the model. */
static void assert_round_trip(Model model, const ModelEdits *edits) {
    Text written = {0};
    model_write(&model, edits, &written);
    settings_overlay(&model.settings, &edits->settings);
    assert_reads_as(written, &model);
    model_free(&model);
}

static double number_random(Random *random) {
    return (2 * random_unit(random) - 1) * pow(10, random_below(random, 12) - 9);
}

static void test_fractint_rows_are_written_exactly(void **state) {
    (void)state;
    static const char *const gaps[] = {" ", "\t", ", ", ",", "   "};
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        int space = 2 + trial % 2, rows = 1 + random_below(&random, 30);
        Text text = {0};
        text_printf(&text, "x %s {\n", space == 3 ? "(3D)" : "");
        double last = 0;
        for (int row = 0; row < rows; row++) {
            for (int i = 0; i < space * (space + 1); i++)
                text_printf(&text, "%.17e%s", last = number_random(&random), PICK(&random, gaps));
            text_printf(&text, "%d\n", 1 + random_below(&random, 9));
        }
        text_printf(&text, "}\n");
        Model model = model_from(text.bytes, &quiet);
        assert_int_equal(model_graph(&model)->named_count, rows);
        assert_true(model_graph(&model)->maps[rows - 1].transform.shift.at[space - 1] == last);
        assert_round_trip(model, &(ModelEdits){0});
        text_free(&text);
    }
}

static void test_fractint_rules_are_written_exactly(void **state) {
    (void)state;
    static const char *const heads[] = {"Axiom ", "F=", "x=", "#=", ":=", "(=", "\"=", "\1="};
    static const char *const pieces[] = {"F",  "g",    "X",   "+",  "-", "|",   "!",  "[F]",
                                         "#",  ":",    "(",   ")",  "=", "\"",  "\1", "é",
                                         ">2", "@IQ2", "/.5", "C3", "7", "-->", "*",  "::="};
    Random random = {2};
    for (int trial = 0; trial < 500; trial++) {
        Text text = {0};
        text_printf(&text, "x { ;%500s\nAngle %d\n", "", 3 + random_below(&random, 48));
        for (int i = 0; i < COUNT_OF(heads); i++) {
            text_printf(&text, "%s", heads[i]);
            for (int k = random_below(&random, 8) + !i; k > 0; k--)
                text_printf(&text, "%s", k == 1 && !i ? "F" : PICK(&random, pieces));
            text_printf(&text, "\n");
        }
        text_printf(&text, "}\n");
        assert_round_trip(model_from(text.bytes, &quiet), &(ModelEdits){0});
        text_free(&text);
    }
}

static void test_edits_are_written_exactly(void **state) {
    (void)state;
    Random random = {3};
    for (uint64_t seed = 0; seed < 200; seed++) {
        Words words;
        (seed % 2 ? words_random_automaton : words_random_expression)(&words, seed);
        Text text = {0};
        text_printf(&text, "let k = 1\ncamera roll 5 width 2\nbloom 1\n%smap e = s(k)\n%s",
                    TREE_MAPS, words.text);
        Parameter override = {"k", number_random(&random)};
        ModelEdits edits = {{.center = vec(number_random(&random), number_random(&random), 0),
                             .width = fabs(number_random(&random)),
                             .bloom = random_unit(&random),
                             .palette = "a \"b\" \\ # c.map"},
                            &override,
                            1};
        const SettingId ids[] = {SETTING_CENTER, SETTING_WIDTH, SETTING_BLOOM, SETTING_PALETTE};
        for (int i = 0; i < COUNT_OF(ids); i++)
            if (random_below(&random, 2))
                settings_mark(&edits.settings, ids[i]);
        assert_round_trip(model_from(text.bytes, &(ModelRequest){NULL, &override, 1, true}),
                          &edits);
        text_free(&text);
    }
}

static void test_saving_changes_no_model(void **state) {
    (void)state;
    Random random = {4};
    for (int i = 0; embedded_models[i].name; i++) {
        Model model = model_from(embedded_models[i].text, &quiet);
        for (int k = 0; k < 2; k++)
            assert_reads_as(text_resave(embedded_models[i].text, &random), &model);
        model_free(&model);
    }
}

/* Replaces a few bytes by a piece of the language, or by a piece of the text itself. */
static Text text_mutate(Text text, Random *random) {
    static const char *const pieces[] = {"",   "(",  ")",     "[",   "]",    "{",   "}",   "\n",
                                         "\"", "#",  ",",     ";",   "->",   "*",   "|",   "-",
                                         "0",  " 9", "1e999", "1/0", "\xff", "map", " : ", "."};
    size_t at = (size_t)random_below(random, (int)text.length);
    size_t end = (size_t)int_min((int)at + random_below(random, 4), (int)text.length);
    Text changed = {0};
    text_add(&changed, text.bytes, at);
    if (random_below(random, 4))
        text_printf(&changed, "%s", PICK(random, pieces));
    else
        text_printf(&changed, "%.12s", text.bytes + random_below(random, (int)text.length));
    text_printf(&changed, "%s", text.bytes + end);
    text_free(&text);
    return changed;
}

static void assert_placed(const Error *error, const char *text) {
    if (strstr(error->message, "m has no maps"))
        return;
    if (!error->placed)
        fail_msg("no place: %s\n%s", error->message, text);
    long lines = 1, line = strtol(error->message + strlen("m:"), NULL, 10);
    for (; *text; text++)
        lines += *text == '\n';
    assert_in_range(line, 1, lines);
    assert_int_equal(error->message[strlen(error->message) - 1], '^');
}

static void mutants_read(const char *original, int count, Random *random, int outcomes[2]) {
    for (int trial = 0; trial < count; trial++) {
        Text text = {0};
        text_printf(&text, "%s", original);
        for (int k = random_below(random, 3); k >= 0; k--)
            text = text_mutate(text, random);
        Model model;
        Error error;
        bool read = model_parse(&model, "m", text.bytes, text.length, &quiet, &error);
        outcomes[read]++;
        if (read)
            model_free(&model);
        else
            assert_placed(&error, text.bytes);
        text_free(&text);
    }
}

static void test_a_mutant_gives_a_model_or_a_placed_error(void **state) {
    (void)state;
    static const char *const samples[] = {TESTS_DIR "/samples/shapes.ifs",
                                          TESTS_DIR "/samples/curves.l"};
    Random random = {5};
    int outcomes[2] = {0};
    for (int i = 0; embedded_models[i].name; i++)
        mutants_read(embedded_models[i].text, 30, &random, outcomes);
    for (int i = 0; i < COUNT_OF(samples); i++) {
        Text text = {0};
        assert_true(file_read(samples[i], SOURCE_MAX_BYTES, &text, &(Error){0}));
        mutants_read(text.bytes, 1000, &random, outcomes);
        text_free(&text);
    }
    assert_true(outcomes[false] > 500 && outcomes[true] > 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fractint_rows_are_written_exactly),
        cmocka_unit_test(test_fractint_rules_are_written_exactly),
        cmocka_unit_test(test_edits_are_written_exactly),
        cmocka_unit_test(test_saving_changes_no_model),
        cmocka_unit_test(test_a_mutant_gives_a_model_or_a_placed_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
