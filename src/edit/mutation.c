#include "edit/mutation.h"

#include "base/color.h"
#include "edit/factors.h"
#include "edit/transitions.h"
#include "kinds/affine/model.h"
#include "kinds/affine/scene.h"
#include "kinds/formula/kind.h"
#include "kinds/lsystem/scene.h"
#include "model/reading/grammar_block.h"

#include <string.h>

enum { PALETTE_STOPS = 5, LEAST_MARKS = 8 };

static const double MAX_TURN = 50, MAX_LOG_SCALE = 0.2, MAX_SHIFT = 0.12, MAX_LOSSES = 0.02;

static double random_signed(Random *random) {
    return 2 * random_unit(random) - 1;
}

/* Turns, scales and shifts each of about half the maps, around the middle of its piece. */
static void map_mutate(Edit *edit, const OutlineStatement *map, const Subject *subject,
                       double strength, Random *random) {
    int space = edit->model->space;
    Vec3 middle = vec_mix(subject->low, subject->high, 0.5),
         axis = affine_identity().row[space == 3 ? random_below(random, 3) : 2];
    const Graph *graph = model_graph(edit->model);
    for (int m = 0; graph && m < graph->named_count; m++)
        if (strcmp(graph->maps[m].name, statement_name(map)) == 0)
            middle = affine_apply(&graph->maps[m].transform, middle);
    double ratio = exp(strength * MAX_LOG_SCALE * (random_signed(random) - 0.2));
    Affine change = random_unit(random) < 0.7
                        ? affine_rotation(axis, round(strength * MAX_TURN * random_signed(random)))
                        : affine_scaling(vec(ratio, ratio, ratio));
    change.shift = vec_sub(middle, affine_apply_linear(&change, middle));
    double size = graph ? vec_distance(subject->low, subject->high) : 2;
    for (int i = 0; i < space; i++)
        change.shift.at[i] += strength * MAX_SHIFT * size * random_signed(random);
    change.shift.z *= space == 3;
    edit_transform_map(edit, map, &change);
}

/* A let that is a whole number may be a count, and stays as it is unless it is as large as an
 * angle.
 */
static void lets_mutate(Edit *edit, double strength, Random *random) {
    for (int i = 0; i < edit->model->parameter_count; i++) {
        const Parameter *let = &edit->model->parameters[i];
        double value = let->value * (1 + 0.25 * strength * random_signed(random));
        if (let->low < let->high)
            value =
                clamp(let->value + 0.3 * strength * (let->high - let->low) * random_signed(random),
                      let->low, let->high);
        if (let->value != floor(let->value) || fabs(let->value) >= 10 || let->low < let->high)
            edit_let(edit, let->name, value);
    }
}

static void maps_mutate(Edit *edit, const Subject *subject, double strength, Random *random) {
    int count = 0;
    FOR_EACH_STATEMENT (statement, edit->outline)
        count += statement_is(statement, "map");
    int sure = count ? random_below(random, count) : 0;
    FOR_EACH_STATEMENT (statement, edit->outline)
        if (statement_is(statement, "map") && (sure-- == 0 || random_unit(random) < 0.4))
            map_mutate(edit, statement, subject, strength, random);
    if (!edit->splices.count || random_unit(random) < 0.3)
        lets_mutate(edit, strength, random);
}

static void language_mutate(Edit *edit, Random *random) {
    WrittenAutomaton automaton;
    automaton_find(&automaton, edit);
    int states = automaton.states.list.count;
    int from = random_below(random, states),
        map = random_below(random, edit->model->words->named_count);
    bool allowed = automaton_transition(&automaton, from, map);
    edit_transition(edit, &automaton, from, map,
                    random_unit(random) < 0.25 ? random_below(random, states)
                    : allowed                  ? TARGET_NONE
                                               : TARGET_USUAL);
    automaton_free(&automaton);
}

/* A rule's successor, up to any probability or comment; empty for another line. */
static TextSpan successor_find(const TextOutline *outline, const OutlineStatement *statement) {
    const char *text = outline->source.text;
    for (size_t at = statement->lines.start + 1;
         statement->in_lsystem && at < statement->lines.end && text[at] != '#'; at++) {
        size_t start = at + arrow_length(text + at);
        if (start > at)
            return (TextSpan){start, start + strcspn(text + start, ":#|\n")};
    }
    return (TextSpan){0};
}

/* At a symbol outside all parentheses: reverses a turn, adds one, or adds a branch. */
static void successor_mutate(Edit *edit, TextSpan word, char predecessor, Random *random) {
    static const char *const additions[] = {"+",     "-",    "F",    "[+%c]",
                                            "[-%c]", "[+F]", "[-F]", "+%c-"};
    const char *text = edit->outline->source.text;
    size_t chosen = word.end;
    int depth = 0, seen = 0;
    for (size_t at = word.start; at < word.end; at++) {
        if (depth == 0 && !strchr("( \t}", text[at]) && (text[at] & 0xc0) != 0x80 &&
            random_below(random, ++seen) == 0)
            chosen = at;
        depth += (text[at] == '(') - (text[at] == ')');
    }
    if (chosen < word.end && strchr("+-", text[chosen]) && random_unit(random) < 0.5)
        splices_replace(&edit->splices, (TextSpan){chosen, chosen + 1},
                        text[chosen] == '+' ? "-" : "+");
    else
        splices_insert(&edit->splices, chosen, additions[random_below(random, COUNT_OF(additions))],
                       predecessor);
}

static void rules_mutate(Edit *edit, double strength, Random *random) {
    const OutlineStatement *angle = outline_find(edit->outline, "angle", NULL), *rule = NULL;
    int rules = 0;
    FOR_EACH_STATEMENT (statement, edit->outline)
        if (span_length(successor_find(edit->outline, statement)) &&
            random_below(random, ++rules) == 0)
            rule = statement;
    bool rewrites = rule && random_unit(random) < 0.3 + 0.6 * strength;
    if (rewrites) {
        const Token *head = rule->tokens.first;
        bool plain = head->length == 1 && head->kind == TOKEN_NAME && token_is(head + 1, "->");
        successor_mutate(edit, successor_find(edit->outline, rule), *(plain ? head->text : "F"),
                         random);
    }
    if (rewrites && random_unit(random) < 0.6)
        return;
    if (angle && tokens_count(angle->tokens) > 1 && !edit->model->parameter_count)
        edit_add(edit, angle, (Tokens){angle->tokens.first + 1, angle->tokens.end},
                 round(20 * strength * random_signed(random)));
    lets_mutate(edit, strength, random);
}

/* An arc of hues that grows lighter, as the built-in palettes are. */
static void colors_mutate(Edit *edit, Random *random) {
    double hue = 6 * random_unit(random),
           arc = (1.2 + 2.5 * random_unit(random)) * (random_unit(random) < 0.5 ? -1 : 1);
    Text list = {0};
    Settings settings = {0};
    for (int i = 0; i < PALETTE_STOPS; i++) {
        double place = i / (PALETTE_STOPS - 1.0);
        char digits[8];
        color_format(color_from_srgb(color_from_hsv(
                         vec(hue + arc * place, 0.85 - 0.4 * place * place, 0.85 + 0.15 * place))),
                     digits);
        text_printf(&list, "%s%s", i ? " " : "", digits);
    }
    settings.palette = list.bytes;
    settings_mark(&settings, SETTING_PALETTE);
    edit_setting(edit, &settings, SETTING_PALETTE);
    text_free(&list);
    FOR_EACH_STATEMENT (statement, edit->outline) {
        Tokens color =
            statement_is(statement, "map") ? statement_attribute(statement, "color") : (Tokens){0};
        if (tokens_count(color) && isnan(edit_evaluate(edit, statement, color)))
            edit_color(
                edit, statement,
                color_from_srgb(color_from_hsv(vec(hue + arc * random_unit(random), 0.7, 0.95))));
    }
}

bool mutation_applies(const Edit *edit, Mutation mutation) {
    if (mutation == MUTATE_MAPS)
        return !model_lsystem(edit->model) && (edit->model->words || edit->model->parameter_count);
    if (mutation != MUTATE_LANGUAGE)
        return mutation == MUTATE_COLORS || model_lsystem(edit->model);
    WrittenAutomaton automaton;
    automaton_find(&automaton, edit);
    bool applies = automaton.origin <= AUTOMATON_DERIVED && automaton.transitions.count > 1;
    automaton_free(&automaton);
    return applies;
}

/* A camera that was placed for the old shape might miss the new one. A flame has no size to fit. */
void edit_mutate(Edit *edit, Mutation mutation, const Subject *subject, double strength,
                 uint64_t seed) {
    Random random = {hash_mix(seed + 1)};
    if (mutation == MUTATE_MAPS)
        maps_mutate(edit, subject, strength, &random);
    else if (mutation == MUTATE_LANGUAGE)
        language_mutate(edit, &random);
    else if (mutation == MUTATE_RULES)
        rules_mutate(edit, strength, &random);
    else
        colors_mutate(edit, &random);
    if (edit->splices.count &&
        (mutation == MUTATE_RULES || (mutation == MUTATE_MAPS && model_affine(edit->model))))
        edit_camera(edit, &(Settings){0});
}

bool scene_is_worth_offering(const Scene *scene) {
    const Model *model = scene->model;
    Vec3 low = scene->subject.low, high = scene->subject.high;
    return vec_distance(low, high) > 1e-6 * vec_length(high) &&
           (!model_affine(model) || affine_scene(scene)->attractor.contractive) &&
           (!model_formulas(model) || scene_pilot_run(scene)->losses < MAX_LOSSES) &&
           (!model_lsystem(model) || lsystem_scene(scene)->drawing.marks >= LEAST_MARKS);
}
