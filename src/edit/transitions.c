#include "edit/transitions.h"

#include "edit/maps.h"

#include <string.h>

/* A row that loses its only letter goes, and with it a line that held nothing else. */
void transition_remove(Edit *edit, const WrittenTransition *transition) {
    Tokens row = transition->row, letter = transition->letter;
    bool first = letter.first == row.first + 4;
    if (first && letter.end == row.end)
        splices_remove(&edit->splices,
                       row.first[-1].kind == TOKEN_NEWLINE && row.end->kind == TOKEN_NEWLINE
                           ? (TextSpan){token_end(row.first - 1), token_end(row.end)}
                           : tokens_span(row));
    else if (first)
        splices_remove(
            &edit->splices,
            (TextSpan){letter.first->offset, letter.end[letter.end->kind != TOKEN_NAME].offset});
    else
        splices_remove(&edit->splices, (TextSpan){token_end(letter.first - 1 -
                                                            (token_is(letter.first - 1, ",") ||
                                                             token_is(letter.first - 1, "|"))),
                                                  token_end(letter.end - 1)});
}

static int usual_target(const WrittenAutomaton *automaton, int from, int map) {
    int counts[AUTOMATON_MAX_SHOWN] = {0}, best = from;
    for (int i = 0; i < automaton->transitions.count; i++) {
        const WrittenTransition *transition = &automaton->transitions.items[i];
        if (transition->map == map && ++counts[transition->to] > counts[best])
            best = transition->to;
    }
    return best;
}

/* Words must be able to begin at a state again and again, or the language has no start point. Of
 * the states that recur once this transition leads to `to`, returns one that reaches the most, and
 * `preferred` if that is such a one. */
static int initial_choose(const WrittenAutomaton *automaton, int from, int map, int to,
                          int preferred) {
    int count = automaton->states.list.count, best = preferred, most = -1;
    uint64_t reach[AUTOMATON_MAX_SHOWN] = {0};
    for (const WrittenTransition *own = automaton->transitions.items;
         own < automaton->transitions.items + automaton->transitions.count; own++)
        reach[own->from] |= (uint64_t)(own->from != from || own->map != map) << own->to;
    if (to != TARGET_NONE)
        reach[from] |= UINT64_C(1) << to;
    for (int via = 0; via < count; via++)
        for (int k = 0; k < count; k++)
            reach[k] |= reach[k] >> via & 1 ? reach[via] : 0;
    for (int k = 0; k < count; k++) {
        int score = 2 * __builtin_popcountll(reach[k]) + (k == preferred);
        if ((reach[k] >> k & 1) && score > most) {
            best = k;
            most = score;
        }
    }
    return best;
}

/* A model that has several initial states, or a start point, has chosen them for a reason. */
static void initial_keep(Edit *edit, const WrittenAutomaton *automaton, int from, int map, int to) {
    Tokens written = automaton->initial;
    const WrittenTransition *first = automaton->transitions.items;
    int old = tokens_count(written) ? names_find(&automaton->states, written.first->text) : 0;
    if (tokens_count(written) > 1 || old < 0 || !first ||
        outline_find(edit->outline, "start", NULL))
        return;
    int chosen = initial_choose(automaton, from, map, to, old);
    const char *name = automaton->states.list.items[chosen];
    bool row_goes = first->from == from && first->map == map && first->letter.end == first->row.end;
    if (tokens_count(written) && chosen != old)
        splices_replace(&edit->splices, tokens_span(written), "%s", name);
    else if (!tokens_count(written) && (chosen != old || row_goes))
        splices_insert(&edit->splices, token_end(tokens_find(automaton->block->tokens, "{")),
                       "\n  initial %s%s", name,
                       first->row.first[-1].kind == TOKEN_NEWLINE ? "" : "\n ");
}

static void finals_write(const WrittenAutomaton *automaton, const bool *used, Text *block) {
    Text line = {0};
    bool all = true;
    for (int k = 0; k < automaton->states.list.count; k++) {
        all &= automaton->final[k] || !used[k];
        if (automaton->final[k] && used[k])
            text_printf(&line, " %s", automaton->states.list.items[k]);
    }
    if (line.length && !all)
        text_printf(block, "  final%s\n", line.bytes);
    text_free(&line);
}

static void language_replace(Edit *edit, const char *text) {
    const OutlineStatement *old = outline_find(edit->outline, "automaton", NULL);
    old = old ? old : outline_find(edit->outline, "language", NULL);
    if (old && *text)
        splices_replace(&edit->splices, tokens_span(old->tokens), "%s", text);
    else if (old)
        splices_remove(&edit->splices, old->lines);
    else if (*text)
        outline_add_line(edit->outline, outline_find(edit->outline, "map", NULL), text,
                         &edit->splices);
}

/* Writes a derived automaton, less the transitions from one state by one map, and with more rows.
 */
static void block_write(Edit *edit, const WrittenAutomaton *automaton, int from, int map, int to,
                        const char *more) {
    const char *const *names = automaton->states.list.items;
    Text block = {0}, rows = {0};
    bool used[AUTOMATON_MAX_SHOWN] = {false};
    for (int pair = 0, count = automaton->states.list.count; pair < count * count; pair++) {
        size_t start = rows.length;
        for (int i = 0; i < automaton->transitions.count; i++) {
            const WrittenTransition *own = &automaton->transitions.items[i];
            if (own->from * count + own->to != pair || (own->from == from && own->map == map))
                continue;
            if (rows.length == start)
                text_printf(&rows, "  %s -> %s :", names[own->from], names[own->to]);
            text_printf(&rows, " %s", edit->model->words->maps[own->map].name);
            used[own->from] = used[own->to] = true;
        }
        text_printf(&rows, "%s", rows.length > start ? "\n" : "");
    }
    text_printf(&block, "automaton {\n  initial %s\n",
                names[initial_choose(automaton, from, map, to, 0)]);
    finals_write(automaton, used, &block);
    text_printf(&block, "%s%s}", text_string(&rows), more);
    language_replace(edit, block.bytes);
    text_free(&block);
    text_free(&rows);
}

static void rows_add(Edit *edit, const WrittenAutomaton *automaton, const Text *rows) {
    const Token *closer = automaton->block->tokens.end - 1;
    if (rows->length)
        splices_insert(&edit->splices,
                       closer[-1].kind == TOKEN_NEWLINE ? token_end(closer - 1) : closer->offset,
                       "%s%s", closer[-1].kind == TOKEN_NEWLINE ? "" : "\n", rows->bytes);
}

void edit_transition(Edit *edit, const WrittenAutomaton *automaton, int from, int map, int to) {
    const char *const *names = automaton->states.list.items,
                      *letter = edit->model->words->maps[map].name;
    to = to == TARGET_USUAL ? usual_target(automaton, from, map) : to;
    Text row = {0};
    if (to != TARGET_NONE)
        text_printf(&row, "  %s -> %s : %s\n", names[from], names[to], letter);
    for (int i = 0; automaton->origin == AUTOMATON_WRITTEN && i < automaton->transitions.count;
         i++) {
        const WrittenTransition *own = &automaton->transitions.items[i];
        if (own->from == from && own->map == map && own->to != to)
            transition_remove(edit, own);
        if (own->from == from && own->map == map && own->to == to)
            row.length = 0;
    }
    for (int i = 0;
         automaton->origin == AUTOMATON_WRITTEN && row.length && i < automaton->transitions.count;
         i++) {
        const WrittenTransition *own = &automaton->transitions.items[i];
        if (own->from == from && own->to == to) {
            splices_insert(&edit->splices, token_end(own->row.end - 1), " %s", letter);
            row.length = 0;
        }
    }
    if (automaton->origin == AUTOMATON_WRITTEN) {
        rows_add(edit, automaton, &row);
        initial_keep(edit, automaton, from, map, to);
    } else if (automaton->origin == AUTOMATON_DERIVED) {
        block_write(edit, automaton, from, map, to, text_string(&row));
    }
    text_free(&row);
}

void edit_add_state(Edit *edit, const WrittenAutomaton *automaton) {
    const Graph *graph = edit->model->words;
    if (!automaton->transitions.count)
        return;
    const char *const *names = automaton->states.list.items;
    const WrittenTransition *first = automaton->transitions.items;
    FreshName state = outline_fresh_name(edit->outline, "q");
    Text rows = {0};
    text_printf(&rows, "  %s -> %s : %s\n", names[first->from], state.text,
                graph->maps[first->map].name);
    for (int m = 0; m < graph->named_count; m++)
        text_printf(&rows, "  %s -> %s : %s\n", state.text,
                    names[usual_target(automaton, first->from, m)], graph->maps[m].name);
    if (automaton->origin == AUTOMATON_WRITTEN) {
        rows_add(edit, automaton, &rows);
        transition_remove(edit, first);
    } else if (automaton->origin == AUTOMATON_DERIVED) {
        block_write(edit, automaton, first->from, first->map, first->to, rows.bytes);
    }
    text_free(&rows);
}

void edit_language(Edit *edit, const char *expression) {
    Text line = {0};
    if (expression[strspn(expression, " \t")])
        text_printf(&line, "language %s", expression);
    language_replace(edit, text_string(&line));
    text_free(&line);
}
