#include "support/tracing.h"

#include <string.h>

static void word_random(Random *random, Dialect dialect, const char *letters, char *word) {
    const char *brackets = dialect == DIALECT_ALFONSECA ? "()" : "[]";
    int open = 0;
    for (int left = random_below(random, 11); left > 0; left--) {
        double dice = random_unit(random);
        if (dice < 0.12) {
            *word++ = brackets[0];
            *word++ = '+';
            open++;
        } else if (dice < 0.3 && open) {
            *word++ = brackets[1];
            open--;
        }
        *word++ = letters[random_below(random, (int)strlen(letters))];
    }
    while (open--)
        *word++ = brackets[1];
}

Grammar grammar_random(Random *random, Dialect dialect, bool spatial) {
    static const char *const letters[] = {[DIALECT_ABOP] = "FFFFXXYYf++--|\"!'",
                                          [DIALECT_ALFONSECA] = "FFFFXXYYf++--!",
                                          [DIALECT_FRACTINT] = "FFFDDXXXYYYGM+-+-|!@\\/<>C"};
    Grammar grammar = {dialect, 3 + random_below(random, 14), "FX", "FXY", .tables = 1};
    if (dialect != DIALECT_FRACTINT)
        grammar.tables += random_below(random, 2);
    const char *alphabet = spatial ? "FFFFXXXYYYf+-&^\\/|\"" : letters[dialect];
    word_random(random, dialect, alphabet, grammar.axiom + 2);
    for (int table = 0; table < grammar.tables; table++)
        for (int head = 0; grammar.heads[head]; head++)
            word_random(random, dialect, alphabet, grammar.bodies[table][head]);
    return grammar;
}

static void word_format(Dialect dialect, const char *word, Text *text) {
    for (; *word; word++) {
        text_add(text, word, 1);
        if (dialect == DIALECT_FRACTINT && strchr("@\\/<>C", *word))
            text_printf(text, "%s", *word == '@' ? "IQ2" : (*word == '/' ? "22.5" : "30"));
        if (dialect == DIALECT_ABOP && strchr("\"!", *word))
            text_printf(text, "(0.75)");
        if (dialect == DIALECT_ABOP && *word == '|') /* two in a row would be a choice */
            text_printf(text, " ");
    }
    text_printf(text, "\n");
}

void grammar_format(const Grammar *grammar, bool streamed, Text *text) {
    bool fractint = grammar->dialect == DIALECT_FRACTINT;
    text_printf(text, fractint ? "Random {\nAngle %d\n" : "lsystem {\nwidth 0.5\nangle 360 / %d\n",
                grammar->directions);
    text_printf(text, "%saxiom ",
                grammar->dialect == DIALECT_ALFONSECA ? "turtle alfonseca\n" : "");
    word_format(grammar->dialect, grammar->axiom, text);
    for (int table = 0; table < grammar->tables; table++) {
        text_printf(text, "%s", grammar->tables > 1 ? "table {\n" : "");
        for (int head = 0; grammar->heads[head]; head++) {
            text_printf(text, fractint ? "%c=" : "%c -> ", grammar->heads[head]);
            word_format(grammar->dialect, grammar->bodies[table][head], text);
        }
        text_printf(text, "%s", streamed && !fractint ? "Z -> Z || ZZ\n" : "");
        text_printf(text, "%s", grammar->tables > 1 ? "}\n" : "");
    }
    text_printf(text, "}\n");
}

typedef struct {
    Vec3 at, heading, left, up;
    double second, step, width, sign;
    int color;
} Walker;

static void pair_rotate(Vec3 *a, Vec3 *b, double angle) {
    Vec3 old = *a;
    *a = vec_add(vec_scale(old, cos(angle)), vec_scale(*b, sin(angle)));
    *b = vec_sub(vec_scale(*b, cos(angle)), vec_scale(old, sin(angle)));
}

static void walker_steer_fractint(Walker *w, char c, int directions) {
    int half = directions / 2;
    if (c == '|')
        pair_rotate(&w->heading, &w->left, -half * 2 * PI / directions);
    w->sign *= c == '!' ? -1 : 1;
    w->step /= c == '@' ? sqrt(2) : 1;
    w->second += w->sign * radians(30 * (c == '\\') - 22.5 * (c == '/'));
    if (c == 'C')
        w->color = 30;
    if (c == '<')
        w->color = (w->color + 30) % 256 ? (w->color + 30) % 256 : 1;
    if (c == '>')
        w->color = (w->color + 226) % 256 ? (w->color + 226) % 256 : 255;
}

static void walker_steer(Walker *w, char c, const Grammar *grammar) {
    double angle = 2 * PI / grammar->directions;
    pair_rotate(&w->heading, &w->left, w->sign * angle * ((c == '+') - (c == '-')));
    if (grammar->dialect == DIALECT_FRACTINT) {
        walker_steer_fractint(w, c, grammar->directions);
    } else if (c == (grammar->dialect == DIALECT_ABOP ? '|' : '!')) {
        pair_rotate(&w->heading, &w->left, PI);
    } else {
        pair_rotate(&w->heading, &w->up, angle * ((c == '^') - (c == '&')));
        pair_rotate(&w->left, &w->up, angle * ((c == '/') - (c == '\\')));
        w->step *= c == '"' ? 0.75 : 1;
        w->width = c == '!' ? 0.75 : w->width;
        w->color = (w->color + (c == '\'')) % 256;
    }
}

/* Draws up to the end of the branch, and returns what follows it. */
static const char *branch_trace(const Grammar *grammar, const char *word, Walker w,
                                Tracing *tracing) {
    int first = tracing->lines.count;
    while (*word && !strchr("])", *word)) {
        char c = *word++;
        Vec3 from = w.at;
        if (strchr("[(", c))
            word = branch_trace(grammar, word, w, tracing) + 1;
        else if (strchr("FfGDM", c))
            w.at = vec_add_scaled(
                w.at, strchr("DM", c) ? vec(cos(w.second), sin(w.second), 0) : w.heading, w.step);
        else
            walker_steer(&w, c, grammar);
        if (strchr("FD", c))
            ARRAY_PUSH(tracing->lines, (Line){from, w.at, w.width, 0, w.color});
    }
    for (int i = first; i < tracing->lines.count; i++)
        if (tracing->lines.items[i].load == 0)
            tracing->lines.items[i].load = tracing->lines.count - i;
    return word;
}

Tracing grammar_trace(const Grammar *grammar, int steps) {
    Text word = {0};
    text_printf(&word, "%s", grammar->axiom);
    for (int step = 0; step < steps; step++) {
        Text next = {0};
        for (const char *c = text_string(&word); *c; c++) {
            const char *head = strchr(grammar->heads, *c);
            const char *body =
                head ? grammar->bodies[step % grammar->tables][head - grammar->heads] : c;
            text_add(&next, body, head ? strlen(body) : 1);
        }
        text_free(&word);
        word = next;
    }
    Walker walker = {.heading = vec(0, 1, 0),
                     .left = vec(-1, 0, 0),
                     .up = vec(0, 0, 1),
                     .step = 1,
                     .width = 0.5,
                     .sign = 1};
    if (grammar->dialect == DIALECT_FRACTINT)
        walker = (Walker){
            .heading = vec(1, 0, 0), .left = vec(0, 1, 0), .step = 1, .sign = 1, .color = 15};
    Tracing tracing = {.length = word.length};
    branch_trace(grammar, text_string(&word), walker, &tracing);
    text_free(&word);
    return tracing;
}
