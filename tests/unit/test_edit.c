/* Edits of a model's text: what they write, and that the model then is what was asked for. */
#include "edit/buffer.h"
#include "edit/factors.h"
#include "edit/maps.h"
#include "edit/mutation.h"
#include "edit/samples.h"
#include "edit/transitions.h"
#include "edit/unsaved.h"
#include "engine/document.h"
#include "formats/model_write.h"
#include "kinds/affine/model.h"
#include "platform/file.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef struct {
    TextOutline outline;
    Model model;
    Edit edit;
} EditedModel;

static Edit *editing_open(EditedModel *editing, const char *text) {
    outline_parse(&editing->outline, text);
    editing->model = model_from(text, &(ModelRequest){.quiet = true});
    editing->edit = (Edit){&editing->outline, &editing->model, 6};
    return &editing->edit;
}

static Text editing_close(EditedModel *editing) {
    Text text = splices_apply(&editing->edit.splices, editing->outline.source.text);
    outline_free(&editing->outline);
    model_free(&editing->model);
    return text;
}

/* The result must be a model too. */
static void editing_expect(EditedModel *editing, const char *expected) {
    Text text = editing_close(editing);
    assert_string_equal(text_string(&text), expected);
    Model model = model_from(expected, &(ModelRequest){.quiet = true});
    model_free(&model);
    text_free(&text);
}

static const OutlineStatement *map_named(const Edit *edit, const char *name) {
    const OutlineStatement *map = outline_find(edit->outline, "map", name);
    assert_non_null(map);
    return map;
}

static void changes_join_the_factors_that_are_there(void **state) {
    (void)state;
    const Affine shift = affine_translation(vec(0.25, 0, 0)),
                 turn = affine_rotation(vec(0, 0, 1), 90);
    const Affine half = affine_scaling(vec(0.5, 0.5, 0.5)), mirror = affine_scaling(vec(-1, 1, 1));
    const struct {
        const char *before;
        const Affine *change;
        const char *after;
    } cases[] = {
        {"= s(1/3)  t(2/3, 1/3)  # keep", &shift, "= s(1/3)  t(0.916667, 1/3)  # keep"},
        {"= s(k) t(1 - k, 0) weight 2", &shift, "= s(k) t(1 - k + 0.25, 0) weight 2"},
        {"= s(k) t(k - 0.25, 0)", &shift, "= s(k) t(k, 0)"},
        {"= s(k)", &shift, "= s(k) t(0.25, 0)"},
        {"= s(k) r(30) t(1, 0)", &turn, "= s(k) r(120) t(0, 1)"},
        {"= s(k) r(30)", &half, "= s(k * 0.5) r(30)"},
        {"= s(1 - k)", &half, "= s((1 - k) * 0.5)"},
        {"= s(0.5, 0.25) t(1, 0)", &mirror, "= s(-0.5, 0.25) t(-1, 0)"},
        {"= m(0.5, k, 0, 0.5, 0, 1)", &shift, "= m(0.5, k, 0, 0.5, 0.25, 1)"},
        {"= s(k) linear(0.5) + swirl(0.5) color 0", &shift,
         "= s(k) linear(0.5) + swirl(0.5) t(0.25, 0) color 0"},
        {"(x, y) = (x * k, y / 2)", &shift, "(x, y) = (x * k + 0.25, y / 2)"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text before = {0}, after = {0};
        text_printf(&before, "let k = 0.4\nmap a %s\nmap b = s(0.5) t(0, 1)\n", cases[i].before);
        text_printf(&after, "let k = 0.4\nmap a %s\nmap b = s(0.5) t(0, 1)\n", cases[i].after);
        EditedModel editing;
        Edit *edit = editing_open(&editing, before.bytes);
        assert_true(edit_transform_map(edit, map_named(edit, "a"), cases[i].change));
        editing_expect(&editing, after.bytes);
        text_free(&before);
        text_free(&after);
    }
}

static Affine random_change(Random *random, int space) {
    double amount = random_unit(random) - 0.5;
    int axis = random_below(random, space), kind = random_below(random, 5);
    Affine change = affine_identity();
    if (kind == 0)
        change = affine_rotation(change.row[space == 2 ? 2 : axis], 90 * amount);
    else if (kind == 1)
        change = affine_scaling(vec_scale(vec(1, 1, 1), 1 + 0.2 * amount));
    else if (kind < 4)
        change.row[axis].at[(axis + kind - 2) % space] += 0.2 * amount;
    for (int i = 0; i < space; i++)
        change.shift.at[i] = random_unit(random) - 0.5;
    return change;
}

/* The reader of models is the judge. However many changes there are, the line stays short. */
static void a_changed_map_is_the_product(void **state) {
    (void)state;
    static const char *const models[] = {"fern",    "tree",   "menger",
                                         "fern-3d", "dragon", "romanesco"};
    Random random = {7};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Text text = {0};
        text_set(&text, model_text(models[i]));
        for (int round = 0; round < 40; round++) {
            EditedModel editing;
            Edit *edit = editing_open(&editing, text.bytes);
            const Map *map = &edit->model->words->maps[1];
            Affine change = random_change(&random, edit->model->space),
                   expected = affine_compose(&change, &map->transform);
            WrittenFactors factors = statement_factors(map_named(edit, map->name));
            assert_in_range(factors.count, 1, 9);
            ARRAY_FREE(factors);
            assert_true(edit_transform_map(edit, map_named(edit, map->name), &change));
            text_free(&text);
            text = editing_close(&editing);
            Model model = model_from(text.bytes, &(ModelRequest){.quiet = true});
            for (int k = 0; k < 4; k++) {
                Vec3 point = k < model.space ? affine_identity().row[k] : vec(0, 0, 0);
                if (vec_distance(affine_apply(&model.words->maps[1].transform, point),
                                 affine_apply(&expected, point)) > 2e-5)
                    fail_msg("round %d gave\n%s", round, text.bytes);
            }
            model_free(&model);
        }
        text_free(&text);
    }
}

#define TWO_MAPS "map a = s(0.5) # first\nmap b = s(0.5) t(1, 0)\n"
#define THREE_MAPS TWO_MAPS "map c = s(0.5) t(0, 1)\n"

static void maps_come_and_go_with_their_words(void **state) {
    (void)state;
    EditedModel editing;
    Edit *edit = editing_open(&editing, TWO_MAPS "language (a|b)* b\n");
    assert_string_equal(edit_add_map(edit, map_named(edit, "b"), NULL).text, "c");
    editing_expect(&editing, TWO_MAPS "map c = s(0.5) t(1, 0)\nlanguage (a|b|c)* (b|c)\n");

    edit = editing_open(&editing, TWO_MAPS "automaton {\n  p -> p : a b\n}\n");
    edit_add_map(edit, map_named(edit, "a"), "s(0.5) t(0, 1)");
    editing_expect(&editing, THREE_MAPS "automaton {\n  p -> p : a c b\n}\n");

    edit = editing_open(&editing, THREE_MAPS "language (a|c|b)*\n");
    assert_true(edit_delete_map(edit, map_named(edit, "c")));
    editing_expect(&editing, TWO_MAPS "language (a|b)*\n");

    edit = editing_open(&editing,
                        THREE_MAPS "automaton {\n  p -> p : a b\n  p -> q : c\n  q -> p : a\n}\n");
    assert_true(edit_delete_map(edit, map_named(edit, "b")));
    editing_expect(&editing, "map a = s(0.5) # first\nmap c = s(0.5) t(0, 1)\nautomaton {\n  p -> "
                             "p : a\n  p -> q : c\n  q -> p : a\n}\n");

    edit = editing_open(&editing, THREE_MAPS "language (a|b|c a)*\n");
    assert_false(edit_delete_map(edit, map_named(edit, "c")));
    editing_expect(&editing, TWO_MAPS "map c = s(0.5) t(0, 1) weight 0\nlanguage (a|b|c a)*\n");
}

static void statements_keep_their_layout(void **state) {
    (void)state;
    EditedModel editing;
    Edit *edit =
        editing_open(&editing, "let k = 0.5  from 0 to 1 # ratio\nlet j = 2 * k\n" TWO_MAPS
                               "bloom  2 # soft\nfog 3\ncamera center 0, 0\ncamera width 2\nkey 0 "
                               "set k = 0.1\nkey 2 set k = 0.2\nkey 5 set k = 0.3");
    Settings settings = {.bloom = 0.5, .palette = "ice", .center = {{1, 2}}};
    settings_mark(&settings, SETTING_BLOOM);
    settings_mark(&settings, SETTING_PALETTE);
    settings_mark(&settings, SETTING_CENTER);
    edit_let(edit, "k", 0.25);
    edit_let(edit, "j", 1.5);
    edit_attribute(edit, map_named(edit, "a"), "weight", 3);
    edit_color(edit, map_named(edit, "b"), vec(1, 0, 0));
    edit_setting(edit, &settings, SETTING_BLOOM);
    edit_setting(edit, &settings, SETTING_FOG);
    edit_camera(edit, &settings);
    edit_remove_key(edit, 0);
    edit_key_time(edit, 1, 3);
    edit_setting(edit, &settings, SETTING_PALETTE);
    editing_expect(
        &editing,
        "let k = 0.25  from 0 to 1 # ratio\nlet j = 2 * k + 0.5\nmap a = s(0.5) weight 3 # first\n"
        "map b = s(0.5) t(1, 0) color \"#ff0000\"\nbloom 0.5 # soft\ncamera center 1, 2\nkey 3 set "
        "k = 0.2\nkey 5 set k = 0.3\npalette \"ice\"\n");
}

static void lets_state_their_ranges(void **state) {
    (void)state;
    Model model = model_from(
        "let from = 2\nlet k = from / 4 from -from to from + 1\nlet angle = 25\n" TWO_MAPS, NULL);
    Parameter stated = parameter_with_range(model.parameters[1]),
              guessed = parameter_with_range(model.parameters[2]);
    assert_true(stated.value == 0.5 && stated.low == -2 && stated.high == 3);
    assert_true(guessed.low == 0 && guessed.high == 90);
    Text text = {0};
    model_write(&model, &(ModelEdits){.overrides = &(Parameter){"k", 1}, .override_count = 1},
                &text);
    assert_non_null(strstr(text.bytes, "let k = 1 from -from to from + 1\n"));
    text_free(&text);
    model_free(&model);
    assert_refused("let k = 1 from 2 to 2\n" TWO_MAPS, NULL, "m:1:11: a range goes from a lower");
    assert_refused("let k = 1 from 2\n" TWO_MAPS, NULL, "m:1:17: expected 'to'");
}

/* The graph's states that can have a word's first map last, found from the picture inward. */
static bool word_is_in_picture(const Graph *graph, int state, const int *word, int length) {
    for (const Edge *edge = graph_edges(graph, state);
         length && edge < graph_edges(graph, state) + graph->states[state].edge_count; edge++)
        if (edge->map == MAP_NONE ? word_is_in_picture(graph, edge->source, word, length)
                                  : edge->map == word[length - 1] &&
                                        word_is_in_picture(graph, edge->source, word, length - 1))
            return true;
    return !length;
}

static void assert_same_words(const char *one, const char *other) {
    enum { LENGTH = 6, MAPS = 4 };
    Model first = model_from(one, &(ModelRequest){.quiet = true}),
          second = model_from(other, &(ModelRequest){.quiet = true});
    for (int code = 0, word[LENGTH]; code < 1 << 2 * LENGTH; code++) {
        for (int i = 0; i < LENGTH; i++)
            word[i] = (code >> 2 * i) % MAPS;
        if (word_is_in_picture(first.words, 0, word, LENGTH) !=
            word_is_in_picture(second.words, 0, word, LENGTH))
            fail_msg("word %d tells apart\n%s\nand\n%s", code, one, other);
    }
    model_free(&first);
    model_free(&second);
}

/* The first transition is set to what it already is, or a state is added. */
static Text automaton_rewritten(const char *text, bool adding) {
    EditedModel editing;
    Edit *edit = editing_open(&editing, text);
    WrittenAutomaton automaton;
    automaton_find(&automaton, edit);
    const WrittenTransition *first = automaton.transitions.items;
    if (automaton.origin == AUTOMATON_DERIVED && adding)
        edit_add_state(edit, &automaton);
    else if (automaton.origin == AUTOMATON_DERIVED)
        edit_transition(edit, &automaton, first->from, first->map, first->to);
    automaton_free(&automaton);
    return editing_close(&editing);
}

static void an_expression_becomes_an_equal_automaton(void **state) {
    (void)state;
    static const char *const languages[] = {"(a|b)* (c|d)*",  "(a b|c)* d",
                                            "(a|b|c|d)* a b", "(a a|b|c d)*",
                                            "a* b* c* d*",    "(a|b)* (c (a|d)* | d* b)"};
    for (int i = 0; i < COUNT_OF(languages); i++) {
        Text text = {0};
        text_printf(&text, TREE_MAPS "language %s\n", languages[i]);
        Text written = automaton_rewritten(text.bytes, false);
        assert_non_null(strstr(written.bytes, "automaton {"));
        assert_null(strstr(written.bytes, "language"));
        assert_same_words(text.bytes, written.bytes);
        text_free(&written);
        text_free(&text);
    }
    Text split = automaton_rewritten(TREE_MAPS, true);
    assert_non_null(strstr(split.bytes, "q1 -> "));
    assert_same_words(TREE_MAPS, split.bytes);
    text_free(&split);
}

static void transitions_are_allowed_and_forbidden(void **state) {
    (void)state;
    EditedModel editing;
    WrittenAutomaton automaton;
    Edit *edit = editing_open(&editing, TREE_MAPS);
    automaton_find(&automaton, edit);
    edit_transition(edit, &automaton, 0, 1, TARGET_NONE);
    automaton_free(&automaton);
    Text text = editing_close(&editing);
    assert_same_words(text.bytes, TREE_MAPS "language .* - .* a b .*\n");
    text_free(&text);

    edit = editing_open(&editing, THREE_MAPS
                        "automaton {\n  p -> p : a b # stay\n  p -> q : c\n  q -> p : a\n}\n");
    automaton_find(&automaton, edit);
    edit_transition(edit, &automaton, 0, 0, TARGET_NONE);
    edit_transition(edit, &automaton, 1, 1, TARGET_USUAL);
    edit_transition(edit, &automaton, 1, 2, 1);
    automaton_free(&automaton);
    editing_expect(
        &editing, THREE_MAPS
        "automaton {\n  p -> p : b # stay\n  p -> q : c\n  q -> p : a b\n  q -> q : c\n}\n");
}

/* Whatever is clicked, the language keeps a start point, for as long as it has an endless word. */
static void any_transition_can_be_forbidden(void **state) {
    (void)state;
    Random random = {3};
    for (int run = 0; run < 20; run++) {
        Text text = {0};
        text_set(&text, TREE_MAPS);
        for (int round = 0; round < 9; round++) { /* so few leave a cycle among four states */
            EditedModel editing;
            WrittenAutomaton automaton;
            Edit *edit = editing_open(&editing, text.bytes);
            automaton_find(&automaton, edit);
            const WrittenTransition *chosen =
                &automaton.transitions.items[random_below(&random, automaton.transitions.count)];
            edit_transition(edit, &automaton, chosen->from, chosen->map, TARGET_NONE);
            assert_int_equal(automaton.transitions.count, 16 - round);
            automaton_free(&automaton);
            text_free(&text);
            text = editing_close(&editing);
        }
        text_free(&text);
    }
}

/* In the tree, the pieces of a and b are the two halves of the stem, and that is the first state's
 * part. */
static void samples_lie_in_their_parts(void **state) {
    (void)state;
    EditedModel editing;
    Edit *edit = editing_open(&editing, TREE_MAPS "language (a|b)* (c|d)*\n");
    StatePools pools = {0};
    WrittenAutomaton automaton;
    state_pools_update(&pools, edit->model);
    automaton_find(&automaton, edit);
    static const double spans[][2] = {{0, 0.5}, {0.5, 1}, {0, 1}};
    for (int i = 0; i < COUNT_OF(spans); i++) {
        SamplePoints points = {0};
        double low = INFINITY, high = -INFINITY;
        if (i < 2)
            piece_sample(&pools, edit->model, i, &points);
        else
            automaton_state_sample(&automaton, edit->model, 0, &points);
        for (int k = 0; k < points.count; k++) {
            assert_true(fabs(points.items[k].x) < 1e-3);
            low = double_min(points.items[k].y, low);
            high = double_max(points.items[k].y, high);
        }
        assert_true(fabs(low - spans[i][0]) < 0.02 && fabs(high - spans[i][1]) < 0.02);
        ARRAY_FREE(points);
    }
    automaton_free(&automaton);
    state_pools_free(&pools);
    editing_expect(&editing, TREE_MAPS "language (a|b)* (c|d)*\n");
}

static bool is_worth_offering(const char *text) {
    Document *document = document_open_text("m", false, text, &(Overrides){0}, 1, &(Error){0});
    bool worth = document && scene_is_worth_offering(&document->scene);
    document_free(document);
    return worth;
}

static void mutations_are_mostly_models(void **state) {
    (void)state;
    static const struct {
        const char *model;
        Mutation mutation;
    } cases[] = {{"fern", MUTATE_MAPS},           {"flame-gasket", MUTATE_MAPS},
                 {"julia-rabbit", MUTATE_MAPS},   {"tree", MUTATE_LANGUAGE},
                 {"sierpinski", MUTATE_LANGUAGE}, {"l-weed", MUTATE_RULES},
                 {"l-koch", MUTATE_COLORS}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *original = model_text(cases[i].model);
        Document *document = document_open(cases[i].model, &(Overrides){0}, true, 1, &(Error){0});
        int good = 0;
        for (uint64_t seed = 0; seed < 10; seed++) {
            EditedModel editing;
            Edit *edit = editing_open(&editing, original);
            assert_true(mutation_applies(edit, cases[i].mutation));
            edit_mutate(edit, cases[i].mutation, &document->scene.subject, 0.5, seed);
            Text text = editing_close(&editing);
            good += strcmp(text.bytes, original) != 0 && is_worth_offering(text.bytes);
            text_free(&text);
        }
        if (good < 6)
            fail_msg("%s has only %d good variations in 10", cases[i].model, good);
        document_free(document);
    }
    assert_false(is_worth_offering("map a = s(0.5) t(1, 1)\n"));
    assert_false(
        is_worth_offering("map a = s(1.2) r(50) weight 1\nmap b = s(0.3) t(1, 0) weight 1\n"));
    assert_false(is_worth_offering(
        "map a(x, y) = (3 * x * x + 2, 3 * y + 1)\nmap b(x, y) = (x * 2, y * 2)\n"));
}

static void assert_saves(const EditBuffer *buffer, const char *expected) {
    Text bytes = {0};
    edit_buffer_encode(buffer, &bytes);
    assert_string_equal(bytes.bytes, expected);
    text_free(&bytes);
}

static void a_buffer_keeps_bytes_and_history(void **state) {
    (void)state;
    static char latin[] = "# caf\xe9\r\nlet k = 1\r\nlet j = 2";
    EditBuffer buffer;
    edit_buffer_open(&buffer, "# café\nlet k = 1\nlet j = 2", &(Text){latin, strlen(latin)});
    edit_buffer_set_text(&buffer, "# café\nlet k = 2\nlet j = 2");
    edit_buffer_set_text(&buffer, "# café\nlet k = 3\nlet j = 2");
    edit_buffer_end_step(&buffer);
    edit_buffer_set_text(&buffer, "# café\nlet k = 3\nlet j = 2\nfog 1\n");
    assert_saves(&buffer, "# caf\xe9\r\nlet k = 3\r\nlet j = 2\r\nfog 1\r\n");
    assert_true(edit_buffer_is_modified(&buffer) && edit_buffer_undo(&buffer));
    assert_saves(&buffer, "# caf\xe9\r\nlet k = 3\r\nlet j = 2");
    assert_true(edit_buffer_undo(&buffer));
    assert_false(edit_buffer_undo(&buffer) || edit_buffer_is_modified(&buffer));
    assert_saves(&buffer, latin);
    assert_true(edit_buffer_redo(&buffer));
    edit_buffer_set_text(&buffer, "another");
    assert_false(edit_buffer_redo(&buffer));
    edit_buffer_close(&buffer);
}

/* Far down in the set, the camera is kept in the coordinates of a piece, which an edit moves. */
static void an_edit_leaves_the_camera_in_its_place(void **state) {
    (void)state;
    Error error;
    Overrides asked = {0};
    assert_true(overrides_set(&asked, "center", "1.3,0.00001", &error) &&
                overrides_set(&asked, "width", "0.00004", &error) &&
                overrides_set(&asked, "set", "k=0.5", &error) &&
                overrides_set(&asked, "bloom", "3", &error));
    Document *first = document_open_text("m", false, "let k = 0.3\n" THREE_MAPS, &asked, 1, &error);
    rig_pan(&first->rig, 0.25, 0);
    rig_settle(&first->rig);
    assert_true(scene_is_deep(&first->scene));
    Document *next =
        document_with_text(first, TWO_MAPS "map c = s(0.5) t(0.2, 1)\nbloom 2\n", true, &error);
    assert_non_null(next);
    Settings camera = {0};
    document_describe_camera(next, &camera, &asked.arena);
    assert_point(camera.center, 1.30001, 0.00001, 0);
    assert_near(camera.width, 0.00004);
    assert_true(next->scene.settings.bloom == 2 && !next->overrides.lets.count);
    document_free(next);
    document_free(first);
    overrides_free(&asked);
}

static void frozen_unsaved_edits_read_whole(void **state) {
    (void)state;
    Text bytes = {0}, again = {0};
    Arena arena = {0};
    Error error;
    UnsavedEdits edits;
    assert_true(file_read(TESTS_DIR "/frozen/unsaved.txt", UNSAVED_MAX_BYTES, &bytes, &error));
    assert_true(unsaved_parse(&edits, bytes.bytes, bytes.length, &arena, &error));
    assert_string_equal(edits.model, "sierpinski");
    unsaved_format(&edits, &again);
    assert_string_equal(again.bytes, bytes.bytes);
    Model model = model_from(edits.text, NULL);
    assert_true(model.parameters->low == 0.1 && model.parameters->high == 0.6);
    assert_false(unsaved_parse(&edits, bytes.bytes, 30, &arena, &error));
    bytes.bytes[strlen("frond-unsaved ")] = '2';
    assert_false(unsaved_parse(&edits, bytes.bytes, bytes.length, &arena, &error));
    model_free(&model);
    arena_free(&arena);
    text_free(&bytes);
    text_free(&again);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changes_join_the_factors_that_are_there),
        cmocka_unit_test(a_changed_map_is_the_product),
        cmocka_unit_test(maps_come_and_go_with_their_words),
        cmocka_unit_test(statements_keep_their_layout),
        cmocka_unit_test(lets_state_their_ranges),
        cmocka_unit_test(an_expression_becomes_an_equal_automaton),
        cmocka_unit_test(transitions_are_allowed_and_forbidden),
        cmocka_unit_test(any_transition_can_be_forbidden),
        cmocka_unit_test(samples_lie_in_their_parts),
        cmocka_unit_test(mutations_are_mostly_models),
        cmocka_unit_test(a_buffer_keeps_bytes_and_history),
        cmocka_unit_test(an_edit_leaves_the_camera_in_its_place),
        cmocka_unit_test(frozen_unsaved_edits_read_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
