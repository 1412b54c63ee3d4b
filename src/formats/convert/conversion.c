#include "formats/convert/conversion.h"

#include "base/color.h"
#include "formats/formats.h"
#include "formats/model_write.h"
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "lsystem/rules.h"
#include "lsystem/turtle.h"

#include <string.h>

static bool action_steps(Action action) {
    return action == ACTION_DRAW || action == ACTION_MOVE || action == ACTION_VECTOR ||
           action == ACTION_VECTOR_HIDDEN;
}

static bool action_tilts(Action action) {
    return action == ACTION_PITCH_DOWN || action == ACTION_PITCH_UP || action == ACTION_ROLL_LEFT ||
           action == ACTION_ROLL_RIGHT;
}

bool lsystem_has_turtle_steps(const Lsystem *system) {
    for (int s = 0; s < system->symbol_count; s++) {
        Action action = system->symbols[s].action;
        if (action == ACTION_DRAW || action == ACTION_MOVE || action == ACTION_SECOND_DRAW ||
            action == ACTION_SECOND_MOVE)
            return true;
    }
    return false;
}

bool symbol_step_find(const Model *model, const Item *item, SymbolStep *step, Error *error) {
    Lsystem system = *model_lsystem(model);
    system.heading = 0;
    system.space = 3;
    Module module = {item->symbol};
    const Production *rule =
        rule_choose(&system.interpretation, item->symbol, 0, module_fits, &module);
    Phrase phrase = rule ? rule->successor : (Phrase){item, 1};
    Turtle turtle;
    turtle_open(&turtle, &system);
    *step = (SymbolStep){0};
    bool plain = true;
    for (int i = 0; plain && i < phrase.count; i++) {
        module = (Module){phrase.items[i].symbol, phrase.items[i].argument_count};
        item_evaluate(&phrase.items[i], NULL, module.arguments);
        Action action = system.symbols[module.symbol].action;
        plain = action_steps(action)
                    ? !step->moves
                    : action == ACTION_NONE || action_turns(action) || action_tilts(action);
        plain = plain && turtle_interpret(&turtle, &module) != EVENT_FAULT;
        if (action_steps(action))
            *step = (SymbolStep){turtle.pose.position, true,
                                 action == ACTION_DRAW || action == ACTION_VECTOR,
                                 action == ACTION_VECTOR || action == ACTION_VECTOR_HIDDEN};
    }
    plain = plain && vec_distance(turtle.pose.axes[0], vec(1, 0, 0)) < 1e-12 &&
            vec_distance(turtle.pose.axes[1], vec(0, 1, 0)) < 1e-12;
    turtle_close(&turtle);
    return plain ||
           source_error(&model->source, rule ? rule->predecessor.offset : item->offset, error,
                        "the alphabet may hold only turns by the angle, brackets, and letters that "
                        "draw one step, move one step or do nothing; '%s' is none of these",
                        system.symbols[item->symbol].spelling);
}

void letter_name(Letter *letter, int nth) {
    /* Latin, Greek and Cyrillic letters; then ideographs, which outnumber a system's symbols. */
    static const struct {
        int first, count;
    } ranges[] = {{'A', 26}, {'a', 26}, {0x3b1, 17}, {0x3c3, 7}, {0x430, 32}, {0x4e00, 20000}};
    int range = 0;
    while (range + 1 < COUNT_OF(ranges) && nth >= ranges[range].count)
        nth -= ranges[range++].count;
    int code = ranges[range].first + nth, more = (code >= 0x80) + (code >= 0x800);
    static const int leads[] = {0, 0xc0, 0xe0};
    memset(letter->name, 0, sizeof letter->name);
    for (int i = more; i > 0; i--, code >>= 6)
        letter->name[i] = (char)(0x80 | (code & 0x3f));
    letter->name[0] = (char)(leads[more] | code);
}

static bool phrase_has_parameters(const Lsystem *system, Phrase phrase) {
    for (int i = 0; i < phrase.count; i++)
        if (phrase.items[i].argument_count && !system->symbols[phrase.items[i].symbol].attached)
            return true;
    return false;
}

static bool lsystem_has_parameters(const Lsystem *system) {
    bool found = system->parametric || phrase_has_parameters(system, system->axioms[0].word);
    for (int t = 0; t < system->table_count; t++)
        for (int r = 0; r < system->tables[t].first[system->symbol_count]; r++)
            found |= phrase_has_parameters(system, system->tables[t].rules[r].successor);
    return found;
}

bool conversion_check(const Model *model, Error *error) {
    const Lsystem *system = model_lsystem(model);
    if (!system)
        return error_set(error, "only an L-system converts between turtle and vectors");
    const char *fault = system->stochastic               ? "random rules"
                        : system->axiom_count > 1        ? "a random axiom"
                        : system->contextual             ? "contexts"
                        : lsystem_has_parameters(system) ? "parameters"
                        : system->interpretation_varies  ? "random or parametric 'interpret' rules"
                        : system->interpretation_depth > 1 ? "nested 'interpret' rules"
                        : lsystem_has_tropism(system)      ? "a tropism"
                        : !lsystem_repeats(system)         ? "jitter"
                                                           : NULL;
    return !fault || error_set(error,
                               "the system must be deterministic and context-free, over plain "
                               "symbols (D0L); this one has %s",
                               fault);
}

static bool rule_format(Conversion *conversion, int letter, int table, Text *text, Error *error) {
    const Lsystem *system = model_lsystem(conversion->model);
    Letter own = conversion->letters.items[letter];
    Module module = {own.symbol};
    const Production *rule =
        rule_choose(&system->tables[table], own.symbol, 0, module_fits, &module);
    if (!rule)
        return true;
    text_printf(text, "%s%s -> ", system->table_count > 1 ? "    " : "  ", own.name);
    if (!conversion->format_word(conversion, rule, own.direction, text, error))
        return false;
    text_printf(text, "\n");
    return conversion->items <= LSYSTEM_MAX_ITEMS ||
           error_set(error, "the new rules would be past the limit of %d symbols in all",
                     LSYSTEM_MAX_ITEMS);
}

bool conversion_format_rules(Conversion *conversion, Error *error) {
    int count = model_lsystem(conversion->model)->table_count;
    Text *rules = &conversion->rules, tables[LSYSTEM_MAX_TABLES] = {0};
    text_printf(rules, "  axiom ");
    bool good = conversion->format_word(conversion, NULL, 0, rules, error) &&
                (conversion->items > 0 || error_set(error, "the axiom has nothing but turns"));
    text_printf(rules, "\n");
    for (int i = 0; good && i < conversion->letters.count; i++)
        for (int t = 0; good && t < count; t++)
            good = rule_format(conversion, i, t, &tables[t], error);
    for (int t = 0; t < count; t++) {
        text_printf(rules, count > 1 ? "  table {\n%s  }\n" : "%s", text_string(&tables[t]));
        text_free(&tables[t]);
    }
    return good;
}

/* The default step depends on the word's length, which conversion changes; so it is written out. */
static void steps_write(const Model *model, Text *text) {
    Drawing drawing;
    Error ignored;
    if (settings_has(&model->settings, SETTING_STEPS)) {
        text_printf(text, "  steps %d\n", model->settings.steps);
    } else if (drawing_measure(&drawing, model_lsystem(model), STEPS_DEFAULT, 0, &ignored)) {
        text_printf(text, "  steps %d\n", drawing.steps);
        drawing_close(&drawing);
    }
}

static void label_write(const char *keyword, const char *label, Text *text) {
    if (!label)
        return;
    text_printf(text, "%s \"", keyword);
    for (; *label; label++)
        text_printf(text, "%s%c", strchr("\"\\", *label) ? "\\" : "", *label);
    text_printf(text, "\"\n");
}

bool conversion_write(const Conversion *conversion, Text *out, Error *error) {
    const Model *model = conversion->model;
    Text text = {0};
    label_write("title", model->title, &text);
    label_write("caption", model->caption, &text);
    text_printf(&text, "lsystem {\n");
    steps_write(model, &text);
    if (model_lsystem(model)->color_count > 0) { /* no symbol that changes the colour converts */
        char color[8];
        color_format(model_lsystem(model)->colors[0], color);
        text_printf(&text, "  colors \"%s\"\n", color);
    }
    if (model_lsystem(model)->width > 0) {
        text_printf(&text, "  width ");
        text_add_number(&text, model_lsystem(model)->width);
        text_printf(&text, "\n");
    }
    text_printf(&text, "%s%s%s}\n", model_lsystem(model)->dots ? "  dots\n" : "",
                text_string(&conversion->statements), text_string(&conversion->rules));
    Model converted;
    bool good = model_parse(&converted, "the new model", text.bytes, text.length,
                            &(ModelRequest){.quiet = true}, error);
    if (good) {
        ModelEdits edits = {model->settings};
        settings_drop(&edits.settings, SETTING_STEPS);
        model_write(&converted, &edits, out);
        model_free(&converted);
    }
    text_free(&text);
    return good;
}

void conversion_free(Conversion *conversion) {
    ARRAY_FREE(conversion->letters);
    text_free(&conversion->statements);
    text_free(&conversion->rules);
}
