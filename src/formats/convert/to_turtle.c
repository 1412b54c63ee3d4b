/* Each symbol keeps its rule, with turns put in so that the turtle meets every symbol facing along
 * its vector, and ends the successor as it began it. Where one angle does not measure all the
 * vectors, or one is not a step long, `interpret` rules make up the difference. */
#include "formats/convert/conversion.h"
#include "formats/convert/turtle_vector.h"
#include "formats/model_write.h"
#include "kinds/lsystem/model.h"

#include <ctype.h>
#include <string.h>

enum { MAX_DIRECTIONS = 360 };

static const double ROUNDING = 1e-12;

typedef struct {
    int directions; /* in a circle; 1 if the rules have no turns */
    double heading;
    bool fits;   /* every vector lies along a direction */
    int *letter; /* of each symbol */
} DirectionFit;

static double degrees_of(double y, double x) {
    double degrees = atan2(y, x) * (180 / PI), rounded = round(degrees * 1e6) / 1e6;
    return (fabs(degrees - rounded) < ROUNDING ? rounded : degrees) + 0.0;
}

static bool letter_has_direction(const Letter *letter) {
    return vec_length(letter->step.vector) > 0;
}

/* In turns from the heading. */
static double letter_bearing(const Letter *letter, const DirectionFit *fit) {
    Vec3 vector = letter->step.vector;
    return (degrees_of(vector.y, vector.x) - fit->heading) * fit->directions / 360;
}

/* Finds the fewest directions, evenly spaced from the first vector's, that hold all the vectors. */
static void directions_fit(DirectionFit *fit, Letter *letters, int count) {
    for (int i = count - 1; i >= 0; i--)
        if (letter_has_direction(&letters[i]))
            fit->heading = degrees_of(letters[i].step.vector.y, letters[i].step.vector.x);
    while (!fit->fits && fit->directions < MAX_DIRECTIONS) {
        fit->directions++;
        fit->fits = true;
        for (int i = 0; fit->fits && i < count; i++)
            fit->fits = !letter_has_direction(&letters[i]) ||
                        (letters[i].step.vector.z == 0 &&
                         fabs(remainder(letter_bearing(&letters[i], fit), 1)) < ROUNDING);
    }
    if (!fit->fits)
        *fit = (DirectionFit){1, .letter = fit->letter};
    for (int i = 0; fit->fits && i < count; i++)
        if (letter_has_direction(&letters[i]))
            letters[i].direction = (int)round(letter_bearing(&letters[i], fit));
}

static void turns_format(Conversion *conversion, int *direction, int wanted, Text *word) {
    const DirectionFit *fit = conversion->context;
    int turns = (int)remainder(wanted - *direction, fit->directions);
    for (int i = 0; i < abs(turns) && conversion->items++ <= LSYSTEM_MAX_ITEMS; i++)
        text_add(word, turns > 0 ? "+" : "-", 1);
    *direction = wanted;
}

static bool word_format(Conversion *conversion, const Production *rule, int start, Text *word,
                        Error *error) {
    (void)error;
    const Lsystem *system = model_lsystem(conversion->model);
    const DirectionFit *fit = conversion->context;
    Phrase phrase = rule ? rule->successor : system->axioms[0].word;
    int direction = start, depth = 0, *saved = NEW(int, phrase.count + 1);
    for (int i = 0; i < phrase.count; i++, conversion->items++) {
        const Symbol *symbol = &system->symbols[phrase.items[i].symbol];
        if (symbol->action == ACTION_PUSH) {
            saved[depth++] = direction;
            text_printf(word, "[");
        } else if (symbol->action == ACTION_POP) {
            direction = saved[--depth];
            text_printf(word, "]");
        } else {
            const Letter *letter =
                &conversion->letters.items[fit->letter[phrase.items[i].symbol] - 1];
            if (letter_has_direction(letter) || symbol->rewritten)
                turns_format(conversion, &direction, letter->direction, word);
            text_printf(word, "%s", letter->name);
        }
    }
    free(saved);
    if (rule)
        turns_format(conversion, &direction, start, word);
    return true;
}

static bool spelling_is_used(const Lsystem *system, const char *spelling) {
    for (int s = 0; s < system->symbol_count; s++)
        if (strcmp(system->symbols[s].spelling, spelling) == 0)
            return true;
    return false;
}

/* A symbol keeps its name unless the turtle might read it as a command. */
static bool letters_add(Conversion *conversion, Phrase phrase, int *next_name, Error *error) {
    const Lsystem *system = model_lsystem(conversion->model);
    DirectionFit *fit = conversion->context;
    for (int i = 0; i < phrase.count; i++) {
        Letter letter = {.symbol = phrase.items[i].symbol};
        const Symbol *symbol = &system->symbols[letter.symbol];
        if (fit->letter[letter.symbol] || symbol->action == ACTION_PUSH ||
            symbol->action == ACTION_POP)
            continue;
        bool idle = action_turns(symbol->action) && !symbol->interpreted;
        if (!idle && !symbol_step_find(conversion->model, &phrase.items[i], &letter.step, error))
            return false;
        unsigned char lead = (unsigned char)symbol->spelling[0];
        if (lead >= 0x80 || isalnum(lead))
            memcpy(letter.name, symbol->spelling, strnlen(symbol->spelling, 4));
        else
            do
                letter_name(&letter, (*next_name)++);
            while (spelling_is_used(system, letter.name));
        ARRAY_PUSH(conversion->letters, letter);
        fit->letter[letter.symbol] = conversion->letters.count;
    }
    return true;
}

static bool letters_gather(Conversion *conversion, Error *error) {
    const Lsystem *system = model_lsystem(conversion->model);
    int next_name = 0;
    bool good = letters_add(conversion, system->axioms[0].word, &next_name, error);
    for (int i = 0; good && i < conversion->letters.count; i++)
        for (int t = 0; good && t < system->table_count; t++) {
            const RuleTable *table = &system->tables[t];
            int symbol = conversion->letters.items[i].symbol;
            for (int r = table->first[symbol]; good && r < table->first[symbol + 1]; r++)
                good = letters_add(conversion, table->rules[r].successor, &next_name, error);
        }
    return good;
}

static void module_write(Text *text, const char *name, double argument) {
    text_printf(text, "%s(", name);
    text_add_number(text, argument);
    text_printf(text, ")");
}

static void turn_write(Text *text, const char *name, double degrees) {
    if (degrees != 0)
        module_write(text, name, degrees);
}

static void interpretation_write(const Letter *letter, const DirectionFit *fit, Text *text) {
    Vec3 vector = letter->step.vector;
    double length = vec_length(vector), yaw = fit->fits ? 0 : degrees_of(vector.y, vector.x),
           pitch = degrees_of(vector.z, hypot(vector.x, vector.y));
    if (fabs(length - 1) < 1e-15 && yaw == 0 && pitch == 0)
        return;
    text_printf(text, "  interpret %s -> ", letter->name);
    turn_write(text, "+", yaw);
    turn_write(text, "^", pitch);
    module_write(text, letter->name, length);
    turn_write(text, "&", pitch);
    turn_write(text, "-", yaw);
    text_printf(text, "\n");
}

static void statements_write(Conversion *conversion, const DirectionFit *fit) {
    Text *text = &conversion->statements, draw = {0}, move = {0};
    if (fit->directions > 1) {
        text_printf(text, "  angle ");
        text_add_number(text, 360.0 / fit->directions);
        text_printf(text, "\n");
    }
    text_printf(text, "  heading ");
    text_add_number(text, fit->heading);
    text_printf(text, "\n");
    bool named_f = false;
    for (int i = 0; i < conversion->letters.count; i++) {
        const Letter *letter = &conversion->letters.items[i];
        named_f |= strcmp(letter->name, "f") == 0;
        if (!letter_has_direction(letter) &&
            !(letter->step.moves && model_lsystem(conversion->model)->dots))
            continue;
        text_printf(letter->step.drawn ? &draw : &move, " %s", letter->name);
        interpretation_write(letter, fit, text);
    }
    text_printf(text, "  draw%s\n", text_string(&draw));
    if (move.length > 0 || named_f)
        text_printf(text, "  move%s\n", text_string(&move));
    text_free(&draw);
    text_free(&move);
}

bool lsystem_to_turtle(const Model *model, Text *out, Error *error) {
    const Lsystem *system = model_lsystem(model);
    if (system && !system->vectors) {
        model_write(model, &(ModelEdits){0}, out);
        return true;
    }
    if (!conversion_check(model, error) || !system)
        return false;
    if (lsystem_has_turtle_steps(system))
        return error_set(error, "this system has both vectors and turtle steps; convert it with "
                                "'--to vector' first");
    DirectionFit fit = {.letter = NEW(int, system->symbol_count + 1)};
    Conversion conversion = {model, .format_word = word_format, .context = &fit};
    bool good = letters_gather(&conversion, error);
    if (good) {
        directions_fit(&fit, conversion.letters.items, conversion.letters.count);
        statements_write(&conversion, &fit);
        good = conversion_format_rules(&conversion, error) &&
               conversion_write(&conversion, out, error);
    }
    conversion_free(&conversion);
    free(fit.letter);
    return good;
}
