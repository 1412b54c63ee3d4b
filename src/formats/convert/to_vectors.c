/* If no rule turns the turtle in all, neither does any word derived from a letter. So the turtle
 * faces the same way at a letter and at the start of its successor, and a pair of a letter and a
 * direction can be one symbol with one vector. */
#include "base/affine.h"
#include "base/random.h"
#include "base/table.h"
#include "formats/convert/conversion.h"
#include "formats/convert/turtle_vector.h"
#include "formats/model_write.h"
#include "kinds/lsystem/model.h"

enum { MAX_TURNS = 3600 };

typedef struct {
    /* Directions are counted in this many parts of a circle, from the first heading. */
    int parts;
    bool closes;   /* some number of turns makes whole circles */
    Table numbers; /* a letter's index plus one */
} CircleDivision;

/* With n turns to whole circles, 2 n parts measure both a turn and half a circle. */
static CircleDivision division_make(double angle) {
    for (int turns = 1; turns <= MAX_TURNS; turns++)
        if (fabs(remainder(turns * angle, 360)) <= 1e-15 * fabs(turns * angle))
            return (CircleDivision){2 * turns, true};
    return (CircleDivision){2};
}

static bool turn_follow(const Conversion *conversion, const Item *item, int *direction,
                        Error *error) {
    const Model *model = conversion->model;
    const CircleDivision *division = conversion->context;
    const Symbol *symbol = &model_lsystem(model)->symbols[item->symbol];
    if (symbol->rewritten)
        return source_error(&model->source, item->offset, error,
                            "a turn must stay as it is, but '%s' has a rule", symbol->spelling);
    if (!division->closes && symbol->action != ACTION_TURN_AROUND)
        return source_error(&model->source, item->offset, error,
                            "some number of turns must make whole circles, but up to the limit of "
                            "%d turns of %.15g degrees, none does",
                            MAX_TURNS, model_lsystem(model)->angle);
    double degrees = symbol->action == ACTION_LEFT    ? model_lsystem(model)->angle
                     : symbol->action == ACTION_RIGHT ? -model_lsystem(model)->angle
                                                      : model_lsystem(model)->about_turn;
    int parts = (int)round(fmod(degrees, 360) * division->parts / 360);
    *direction = (*direction + parts + division->parts) % division->parts;
    return true;
}

static bool letter_format(Conversion *conversion, const Item *item, int direction, Text *word,
                          Error *error) {
    CircleDivision *division = conversion->context;
    const Symbol *symbol = &model_lsystem(conversion->model)->symbols[item->symbol];
    bool inert = symbol->action == ACTION_NONE && !symbol->rewritten && !symbol->interpreted;
    Letter letter = {.symbol = item->symbol, .direction = inert ? 0 : direction};
    int *number = table_at(&division->numbers,
                           hash_mix((uint64_t)letter.symbol << 32 | (uint64_t)letter.direction));
    if (!*number) {
        if (conversion->letters.count == LSYSTEM_MAX_SYMBOLS - 2) /* two are for brackets */
            return error_set(error,
                             "a symbol for each letter in each direction would be past the limit "
                             "of %d symbols",
                             LSYSTEM_MAX_SYMBOLS);
        if (!symbol_step_find(conversion->model, item, &letter.step, error))
            return false;
        letter_name(&letter, conversion->letters.count);
        ARRAY_PUSH(conversion->letters, letter);
        *number = conversion->letters.count;
    }
    text_printf(word, "%s", conversion->letters.items[*number - 1].name);
    conversion->items++;
    return true;
}

static bool word_format(Conversion *conversion, const Production *rule, int start, Text *word,
                        Error *error) {
    const Model *model = conversion->model;
    const CircleDivision *division = conversion->context;
    Phrase phrase = rule ? rule->successor : model_lsystem(model)->axioms[0].word;
    int direction = start, depth = 0, *saved = NEW(int, phrase.count + 1);
    bool good = true;
    for (int i = 0; good && i < phrase.count; i++) {
        const Item *item = &phrase.items[i];
        const Symbol *symbol = &model_lsystem(model)->symbols[item->symbol];
        if (symbol->action == ACTION_PUSH || symbol->action == ACTION_POP) {
            if (symbol->action == ACTION_PUSH)
                saved[depth++] = direction;
            else
                direction = saved[--depth];
            text_printf(word, symbol->action == ACTION_PUSH ? "[" : "]");
            conversion->items++;
        } else if (action_turns(symbol->action) && !symbol->interpreted) {
            good = turn_follow(conversion, item, &direction, error);
        } else {
            good = letter_format(conversion, item, direction, word, error);
        }
    }
    free(saved);
    if (!good || !rule || direction == start)
        return good;
    return source_error(&model->source, rule->predecessor.offset, error,
                        "the turns of each rule must add up to whole circles, but the rule for "
                        "'%s' turns the turtle by %.9g degrees",
                        model_lsystem(model)->symbols[rule->predecessor.symbol].spelling,
                        remainder((direction - start) * 360.0 / division->parts, 360));
}

static void vector_write(const Letter *letter, double degrees, Text *text) {
    Vec3 own = letter->step.vector;
    double c = cos_degrees(degrees), s = sin_degrees(degrees);
    Vec3 vector = vec(c * own.x - s * own.y, s * own.x + c * own.y, own.z);
    text_printf(text, "  vector %s = (", letter->name);
    for (int i = 0; i < (vector.z != 0 ? 3 : 2); i++) {
        text_printf(text, "%s", i ? ", " : "");
        text_add_number(text, vector.at[i] + 0.0);
    }
    text_printf(text, ")%s\n", letter->step.drawn ? "" : " hidden");
}

bool lsystem_to_vectors(const Model *model, Text *out, Error *error) {
    const Lsystem *system = model_lsystem(model);
    if (system->vectors && !lsystem_has_turtle_steps(system)) {
        model_write(model, &(ModelEdits){0}, out);
        return true;
    }
    CircleDivision division = division_make(system->angle);
    Conversion conversion = {model, .format_word = word_format, .context = &division};
    bool good = conversion_check(model, error) && conversion_format_rules(&conversion, error);
    for (int i = 0; good && i < conversion.letters.count; i++) {
        const Letter *letter = &conversion.letters.items[i];
        double degrees = system->heading + letter->direction * 360.0 / division.parts;
        if (letter->step.moves)
            vector_write(letter, letter->step.fixed ? 0 : degrees, &conversion.statements);
    }
    if (conversion.statements.length == 0) /* without any vector, F and f would be the turtle's */
        text_printf(&conversion.statements, "  vector 0 = (0, 0)\n");
    good = good && conversion_write(&conversion, out, error);
    conversion_free(&conversion);
    table_free(&division.numbers);
    return good;
}
