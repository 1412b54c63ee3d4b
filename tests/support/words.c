#include "support/words.h"

#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* A language is a table with a byte for each word. A word of n letters is a number of n digits in
 * base 4, first letter highest, and comes after all shorter words. */
typedef unsigned char *Table;

static int count_of_length(int length) {
    return 1 << 2 * length;
}

static int first_of_length(int length) {
    return (count_of_length(length) - 1) / 3;
}

static Table table_new(int max_length) {
    return NEW(unsigned char, first_of_length(max_length + 1));
}

/* Adds each word of `a` followed by each of `b`. If `a` is `into`, that repeats `b` at will. */
static void table_add_products(Table into, const unsigned char *a, const unsigned char *b,
                               int max_length) {
    for (int m = 0; m <= max_length; m++)
        for (int u = 0; u < count_of_length(m); u++)
            for (int n = 0; a[first_of_length(m) + u] && m + n <= max_length; n++)
                for (int v = 0; v < count_of_length(n); v++)
                    into[first_of_length(m + n) + (u << 2 * n) + v] |= b[first_of_length(n) + v];
}

/* Moves letters from the backs of u and v, in every order, onto the front of `word`. */
static void table_add_shuffles(Table into, int u, int m, int v, int n, int word, int length) {
    if (!m && !n)
        into[first_of_length(length) + word] = 1;
    if (m)
        table_add_shuffles(into, u >> 2, m - 1, v, n, word | (u & 3) << 2 * length, length + 1);
    if (n)
        table_add_shuffles(into, u, m, v >> 2, n - 1, word | (v & 3) << 2 * length, length + 1);
}

static void table_shuffle(Table into, const unsigned char *a, const unsigned char *b,
                          int max_length) {
    for (int n = 0; n <= max_length; n++)
        for (int v = 0; v < count_of_length(n); v++)
            for (int m = 0; b[first_of_length(n) + v] && m + n <= max_length; m++)
                for (int u = 0; u < count_of_length(m); u++)
                    if (a[first_of_length(m) + u])
                        table_add_shuffles(into, u, m, v, n, 0, 0);
}

static void table_repeat(Table into, const unsigned char *a, int least, int most, int max_length) {
    Table power = table_new(max_length);
    power[0] = 1;
    for (int k = 0; k <= (most < 0 ? least : most); k++) {
        for (int i = 0; k >= least && i < first_of_length(max_length + 1); i++)
            into[i] |= power[i];
        Table next = table_new(max_length);
        table_add_products(next, power, a, max_length);
        free(power);
        power = next;
    }
    free(power);
    if (most < 0)
        table_add_products(into, into, a, max_length);
}

static bool term_is_leaf(const WordsTerm *term) {
    return strchr("abcd.", term->operation) != NULL;
}

static Table term_table(const Words *words, int index, int max_length) {
    const WordsTerm *term = &words->terms[index];
    char operation = term->operation;
    Table table = table_new(max_length);
    if (term_is_leaf(term)) {
        for (int letter = 0; letter < 4 && max_length > 0; letter++)
            table[1 + letter] = operation == '.' || operation == 'a' + letter;
        return table;
    }
    Table a = term_table(words, term->left, max_length);
    Table b = operation == '{' ? NULL : term_table(words, term->right, max_length);
    if (!b)
        table_repeat(table, a, term->least, term->most, max_length);
    else if (operation == ' ')
        table_add_products(table, a, b, max_length);
    else if (operation == 'S')
        table_shuffle(table, a, b, max_length);
    else
        for (int i = 0; i < first_of_length(max_length + 1); i++)
            table[i] = operation == '|' ? a[i] || b[i] : a[i] && b[i] == (operation == '&');
    free(a);
    free(b);
    return table;
}

/* Word i followed by a letter is word 4 i + 1 + letter. */
static Table automaton_table(const Words *words, int max_length) {
    Table table = table_new(max_length); /* at first, the states that each word leads to */
    table[0] = 1;
    for (int i = 0; i < first_of_length(max_length); i++)
        for (int state = 0; state < words->state_count; state++)
            for (int letter = 0; table[i] >> state & 1 && letter < 4; letter++)
                table[4 * i + 1 + letter] |= (unsigned char)words->moves[state][letter];
    for (int i = 0; i < first_of_length(max_length + 1); i++)
        table[i] = (table[i] & words->finals) != 0;
    return table;
}

void words_enumerate(const Words *words, int max_length, WordVisitor *visit, void *context) {
    assert(max_length <= WORDS_MAX_LENGTH);
    Table table = words->state_count ? automaton_table(words, max_length)
                                     : term_table(words, words->term_count - 1, max_length);
    for (int length = 0; length <= max_length; length++) {
        for (int u = 0; u < count_of_length(length); u++) {
            if (!table[first_of_length(length) + u])
                continue;
            char word[WORDS_MAX_LENGTH + 1] = {0};
            for (int i = 0; i < length; i++)
                word[i] = (char)('a' + (u >> 2 * (length - 1 - i) & 3));
            visit(word, context);
        }
    }
    free(table);
}

static void text_keep(Words *words, Text *text) {
    snprintf(words->text, sizeof words->text, "%s", text_string(text));
    text_free(text);
}

static void move_add(Words *words, int from, int letter, int to, bool deterministic) {
    if (!deterministic || !words->moves[from][letter])
        words->moves[from][letter] |= 1u << to;
}

static void automaton_format(Words *words) {
    Text text = {0};
    text_printf(&text, "automaton {\n  initial s0\n  final");
    for (int state = 0; state < words->state_count; state++)
        if (words->finals >> state & 1)
            text_printf(&text, " s%d", state);
    for (int from = 0; from < words->state_count; from++) {
        for (int to = 0; to < words->state_count; to++) {
            for (int letter = 0, count = 0; letter < 4; letter++) {
                if (!(words->moves[from][letter] >> to & 1))
                    continue;
                if (!count++)
                    text_printf(&text, "\n  s%d -> s%d :", from, to);
                text_printf(&text, " %c", 'a' + letter);
            }
        }
    }
    text_printf(&text, "\n}\n");
    text_keep(words, &text);
}

/* A chain through all the states, a cycle back to the first, and then moves at random. */
void words_random_automaton(Words *words, uint64_t seed) {
    Random random = {hash_mix(seed)};
    int count = 2 + random_below(&random, WORDS_MAX_STATES - 1);
    bool deterministic = random_below(&random, 2), one_way = random_below(&random, 2);
    *words = (Words){.state_count = count,
                     .finals = 1u << (count - 1) | (unsigned)random_below(&random, 1 << count)};
    int turn = random_below(&random, one_way ? count - 1 : count);
    for (int state = 0; state < count; state++) {
        int letter = random_below(&random, 4);
        if (state + 1 < count)
            move_add(words, state, letter, state + 1, false);
        if (state == turn) {
            letter = (letter + 1 + random_below(&random, 3)) % 4;
            move_add(words, state, letter, 0, false);
        }
        if (state <= turn)
            words->prefix[state] = (char)('a' + letter);
    }
    for (int i = 0; i < 2 * count; i++) {
        int from = random_below(&random, count), lowest = one_way ? from : 0;
        int to = lowest + random_below(&random, count - lowest);
        move_add(words, from, random_below(&random, 4), to, deterministic);
    }
    automaton_format(words);
}

static int term_add(Words *words, WordsTerm term) {
    words->terms[words->term_count] = term;
    return words->term_count++;
}

static int term_random(Words *words, Random *random, int depth) {
    if (depth == 0)
        return term_add(words, (WordsTerm){"aabbccdd."[random_below(random, 9)]});
    WordsTerm term = {"{{{{  |||&-S"[random_below(random, 12)]};
    term.left = term_random(words, random, depth - 1);
    if (term.operation == '{') {
        term.least = random_below(random, 5) / 2;
        term.most = random_below(random, 3) ? -1 : term.least + random_below(random, 3);
    } else { /* a shuffle of two long words has too many outcomes to list */
        term.right = term_random(
            words, random,
            term.operation == 'S' ? 0 : depth - 1 - (depth > 1 && random_below(random, 2)));
    }
    return term_add(words, term);
}

/* Uses only the parentheses that precedence calls for. */
static void term_format(const Words *words, int index, int context, Text *text) {
    const WordsTerm *term = &words->terms[index];
    char operation = term->operation;
    int level = operation == '|' ? 0 : strchr("&-", operation) ? 1 : operation == ' ' ? 2 : 3;
    text_add(text, "(", level < context);
    if (term_is_leaf(term)) {
        text_add(text, &operation, 1);
    } else if (operation == 'S') {
        text_printf(text, "shuffle(");
        term_format(words, term->left, 0, text);
        text_printf(text, ", ");
        term_format(words, term->right, 0, text);
        text_printf(text, ")");
    } else if (operation == '{') {
        term_format(words, term->left, 3, text);
        if (term->most < 0)
            text_printf(text, term->least == 0 ? "*" : term->least == 1 ? "+" : "{2,}");
        else if (term->least == 0 && term->most == 1)
            text_printf(text, "?");
        else
            text_printf(text, "{%d,%d}", term->least, term->most);
    } else {
        term_format(words, term->left, level, text);
        text_printf(text, operation == ' ' ? "%c" : " %c ", operation);
        term_format(words, term->right, level + 1, text);
    }
    text_add(text, ")", level < context);
}

static void word_count(const char *word, void *count) {
    (void)word;
    ++*(int *)count;
}

/* (v | A)* B, or with a plus. */
void words_random_expression(Words *words, uint64_t seed) {
    Random random = {hash_mix(~seed)};
    for (int count = 0; count == 0;) {
        *words = (Words){.prefix = {(char)('a' + random_below(&random, 4))}};
        int v = term_add(words, (WordsTerm){words->prefix[0]});
        int other = term_random(words, &random, random_below(&random, 3));
        int loop = term_add(words, (WordsTerm){'|', v, other});
        loop = term_add(words, (WordsTerm){'{', loop, 0, random_below(&random, 2), -1});
        int tail = term_random(words, &random, 2 + random_below(&random, 3));
        term_add(words, (WordsTerm){' ', loop, tail});
        words_enumerate(words, 4, word_count, &count);
    }
    Text text = {0};
    text_printf(&text, "language ");
    term_format(words, words->term_count - 1, 0, &text);
    text_printf(&text, "\n");
    text_keep(words, &text);
}
