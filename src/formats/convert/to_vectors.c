/* If no rule turns the turtle in all, neither does any word derived from a letter. So the turtle
 * faces the same way at a letter and at the start of its successor, and a pair of a letter and a
 * direction can be one symbol with one vector. */
#include "base/affine.h"
#include "base/random.h"
#include "base/table.h"
#include "formats/convert/translation.h"
#include "formats/convert/turtle_vector.h"
#include "formats/model_write.h"
#include "kinds/lsystem/model.h"

enum { MOST_TURNS = 3600 };

typedef struct {
    /* Directions are counted in this many parts of a circle, from the first heading. */
    int parts;
    bool closes;   /* some number of turns makes whole circles */
    Table numbers; /* a letter's index plus one */
} Compass;

/* With n turns to whole circles, 2 n parts measure both a turn and half a circle. */
static Compass compass_make(double angle) {
    for (int turns = 1; turns <= MOST_TURNS; turns++)
        if (fabs(remainder(turns * angle, 360)) <= 1e-15 * fabs(turns * angle))
            return (Compass){2 * turns, true};
    return (Compass){2};
}

static bool turn_follow(const Translation *translation, const Item *item, int *direction,
                        Error *error) {
    const Model *model = translation->model;
    const Compass *compass = translation->context;
    const Symbol *symbol = &model_lsystem(model)->symbols[item->symbol];
    if (symbol->rewritten)
        return source_error(&model->source, item->offset, error,
                            "a turn must stay as it is, but '%s' has a rule", symbol->spelling);
    if (!compass->closes && symbol->action != ACTION_TURN_AROUND)
        return source_error(&model->source, item->offset, error,
                            "some number of turns must make whole circles, but up to the limit of "
                            "%d turns of %.15g degrees, none does",
                            MOST_TURNS, model_lsystem(model)->angle);
    double degrees = symbol->action == ACTION_LEFT    ? model_lsystem(model)->angle
                     : symbol->action == ACTION_RIGHT ? -model_lsystem(model)->angle
                                                      : model_lsystem(model)->about_turn;
    int parts = (int)round(fmod(degrees, 360) * compass->parts / 360);
    *direction = (*direction + parts + compass->parts) % compass->parts;
    return true;
}

static bool letter_format(Translation *translation, const Item *item, int direction, Text *word,
                          Error *error) {
    Compass *compass = translation->context;
    const Symbol *symbol = &model_lsystem(translation->model)->symbols[item->symbol];
    bool inert = symbol->action == ACTION_NONE && !symbol->rewritten && !symbol->interpreted;
    Letter letter = {.symbol = item->symbol, .direction = inert ? 0 : direction};
    int *number = table_at(&compass->numbers,
                           hash_mix((uint64_t)letter.symbol << 32 | (uint64_t)letter.direction));
    if (!*number) {
        if (translation->letters.count == LSYSTEM_MAX_SYMBOLS - 2) /* two are for brackets */
            return error_set(error,
                             "a symbol for each letter in each direction would be past the limit "
                             "of %d symbols",
                             LSYSTEM_MAX_SYMBOLS);
        if (!motion_find(translation->model, item, &letter.motion, error))
            return false;
        letter_name(&letter, translation->letters.count);
        ARRAY_PUSH(translation->letters, letter);
        *number = translation->letters.count;
    }
    text_printf(word, "%s", translation->letters.items[*number - 1].name);
    translation->items++;
    return true;
}

static bool word_format(Translation *translation, const Production *rule, int start, Text *word,
                        Error *error) {
    const Model *model = translation->model;
    const Compass *compass = translation->context;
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
            translation->items++;
        } else if (action_turns(symbol->action) && !symbol->interpreted) {
            good = turn_follow(translation, item, &direction, error);
        } else {
            good = letter_format(translation, item, direction, word, error);
        }
    }
    free(saved);
    if (!good || !rule || direction == start)
        return good;
    return source_error(&model->source, rule->predecessor.offset, error,
                        "the turns of each rule must add up to whole circles, but the rule for "
                        "'%s' turns the turtle by %.9g degrees",
                        model_lsystem(model)->symbols[rule->predecessor.symbol].spelling,
                        remainder((direction - start) * 360.0 / compass->parts, 360));
}

static void vector_write(const Letter *letter, double degrees, Text *text) {
    Vec3 own = letter->motion.vector;
    double c = cos_degrees(degrees), s = sin_degrees(degrees);
    Vec3 vector = vec(c * own.x - s * own.y, s * own.x + c * own.y, own.z);
    text_printf(text, "  vector %s = (", letter->name);
    for (int i = 0; i < (vector.z != 0 ? 3 : 2); i++) {
        text_printf(text, "%s", i ? ", " : "");
        text_add_number(text, vector.at[i] + 0.0);
    }
    text_printf(text, ")%s\n", letter->motion.drawn ? "" : " hidden");
}

bool lsystem_to_vectors(const Model *model, Text *out, Error *error) {
    const Lsystem *system = model_lsystem(model);
    if (system->vectors && !lsystem_has_turtle_steps(system)) {
        model_write(model, &(ModelEdits){0}, out);
        return true;
    }
    Compass compass = compass_make(system->angle);
    Translation translation = {model, .spell = word_format, .context = &compass};
    bool good = translation_check(model, error) && translation_spell_rules(&translation, error);
    for (int i = 0; good && i < translation.letters.count; i++) {
        const Letter *letter = &translation.letters.items[i];
        double degrees = system->heading + letter->direction * 360.0 / compass.parts;
        if (letter->motion.moves)
            vector_write(letter, letter->motion.fixed ? 0 : degrees, &translation.statements);
    }
    if (translation.statements.length == 0) /* without any vector, F and f would be the turtle's */
        text_printf(&translation.statements, "  vector 0 = (0, 0)\n");
    good = good && translation_write(&translation, out, error);
    translation_free(&translation);
    table_free(&compass.numbers);
    return good;
}
