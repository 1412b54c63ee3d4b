#include "formats/convert/quotient.h"

#include "base/table.h"

#include <ctype.h>
#include <string.h>

enum { MAX_DENOMINATOR = 200, LINE_WIDTH = 80 };

static const double NOISE = 1e-10;

/* The least q for which q x is whole, or 0. */
static int denominator_find(double x, double noise) {
    for (int q = 1; q <= MAX_DENOMINATOR; q++)
        if (fabs(x - round(x * q) / q) < noise)
            return q;
    return 0;
}

/* Fractions and their square roots are written as such, so that they are exact. */
static void number_write(Text *text, double x) {
    int q = denominator_find(x, NOISE), square = denominator_find(x * x, NOISE * fabs(x));
    if (q && 1000 % q == 0)
        text_printf(text, "%.12g", round(x * q) / q + 0.0);
    else if (q)
        text_printf(text, "%.0f/%d", round(x * q), q);
    else if (square && fabs(x) > 0.01 && fabs(x) < 10)
        text_printf(text, square > 1 ? "%ssqrt(%.0f/%d)" : "%ssqrt(%.0f)", x < 0 ? "-" : "",
                    round(x * x * square), square);
    else
        text_printf(text, "%.11g", x);
}

static void numbers_write(Text *text, const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        text_printf(text, "%s", i ? ", " : "");
        number_write(text, numbers[i]);
    }
}

static void factor_write(Text *text, const char *name, const double *numbers, int count) {
    text_printf(text, " %s(", name);
    numbers_write(text, numbers, count);
    text_printf(text, ")");
}

static void map_write(Text *text, const ShapeTerm *term, int space) {
    const Affine *map = &term->place;
    if (space == 3) {
        double numbers[12];
        for (int i = 0; i < COUNT_OF(numbers); i++)
            numbers[i] = i < 9 ? map->row[i / 3].at[i % 3] : map->shift.at[i % 3];
        factor_write(text, "m", numbers, COUNT_OF(numbers));
        return;
    }
    double scales[] = {term->scale, -term->scale};
    factor_write(text, "s", scales, affine_determinant(map, 2) < 0 ? 2 : 1);
    double degrees = round(atan2(map->row[1].x, map->row[0].x) / radians(1) * 1e7) / 1e7;
    degrees = degrees == -180 ? 180 : degrees;
    if (degrees != 0)
        factor_write(text, "r", &degrees, 1);
    if (vec_length(map->shift) > NOISE)
        factor_write(text, "t", map->shift.at, 2);
}

static void primitive_write(Text *text, const ShapeTerm *term, int space) {
    static const char *const names[] = {"point", "segment", "polygon"};
    text_printf(text, "%s(", names[term->corner_count - 1]);
    for (int i = 0; i < term->corner_count; i++) {
        text_printf(text, "%s", i ? "; " : "");
        numbers_write(text, term->corners[i].at, space);
    }
    text_printf(text, ")");
}

/* A state is called after its symbol. No map's name has an underscore or is a lone letter. */
static char state_letter(const CompoundShape *state, const Lsystem *system) {
    int letter = state->symbol < 0 ? 0 : (unsigned char)system->symbols[state->symbol].spelling[0];
    return (char)(isalpha(letter) ? toupper(letter) : 'S');
}

static void state_write_name(Text *text, const Quotient *quotient, const CompoundShape *state,
                             const Lsystem *system) {
    if (state->symbol < 0) {
        text_printf(text, "Axiom");
        return;
    }
    int number = 1;
    for (int i = 0; i < state->index; i++)
        number += quotient->states.items[i]->symbol >= 0 &&
                  state_letter(quotient->states.items[i], system) == state_letter(state, system);
    text_printf(text, number > 1 ? "%c_%d" : "%c", state_letter(state, system), number);
}

static uint64_t text_hash(const Text *text, int salt) {
    uint64_t hash = hash_mix((uint64_t)salt + 1);
    for (size_t i = 0; i < text->length; i++)
        hash = hash_combine(hash, (unsigned char)text->bytes[i]);
    return hash;
}

typedef struct {
    const Quotient *quotient;
    const Lsystem *system;
    Text *maps;
    Table map_numbers, term_texts; /* by their text */
    int map_count;
} QuotientWriter;

static void term_write(QuotientWriter *writer, const ShapeTerm *term, Text *term_text) {
    if (!term->shape) {
        primitive_write(term_text, term, writer->system->space);
        return;
    }
    Text map = {0};
    map_write(&map, term, writer->system->space);
    state_write_name(term_text, writer->quotient, term->shape, writer->system);
    if (strcmp(text_string(&map), " s(1)") != 0) {
        int *number = table_at(&writer->map_numbers, text_hash(&map, 0));
        if (!*number) {
            *number = ++writer->map_count;
            text_printf(writer->maps, "map T%d =%s\n", *number, text_string(&map));
        }
        text_printf(term_text, " T%d", *number);
    }
    text_free(&map);
}

/* A union of several lines needs parentheses. */
static void state_write(QuotientWriter *writer, const CompoundShape *state, Text *sets) {
    Text term_texts = {0};
    size_t line_start = 0;
    for (int i = 0; i < state->term_count; i++) {
        Text term_text = {0};
        term_write(writer, &state->terms[i], &term_text);
        if (!(*table_at(&writer->term_texts, text_hash(&term_text, state->index)))++) {
            if (i && term_texts.length - line_start + term_text.length > LINE_WIDTH) {
                line_start = term_texts.length;
                text_printf(&term_texts, "\n   ");
            }
            text_printf(&term_texts, "%s%s", i ? " | " : "", text_string(&term_text));
        }
        text_free(&term_text);
    }
    text_printf(sets, "set ");
    state_write_name(sets, writer->quotient, state, writer->system);
    text_printf(sets, line_start ? " = (%s)\n" : " = %s\n", text_string(&term_texts));
    text_free(&term_texts);
}

void quotient_write(const Quotient *quotient, const Lsystem *system, Text *text) {
    QuotientWriter writer = {.quotient = quotient, .system = system, .maps = text};
    Text sets = {0};
    for (int i = 0; i < quotient->states.count; i++)
        state_write(&writer, quotient->states.items[i], &sets);
    text_printf(text, "%sshow ", text_string(&sets));
    state_write_name(text, quotient, quotient->states.items[0], system);
    text_printf(text, "\n");
    text_free(&sets);
    table_free(&writer.map_numbers);
    table_free(&writer.term_texts);
}
