#include "edit/automaton.h"

#include <stdio.h>
#include <string.h>

static int state_intern(WrittenAutomaton *automaton, const char *name) {
    int state = names_find(&automaton->states, name);
    return state >= 0 ? state
                      : names_add(&automaton->states, arena_string(&automaton->arena, name));
}

static int map_find(const Graph *graph, const char *name) {
    for (int m = 0; graph && m < graph->named_count; m++)
        if (strcmp(graph->maps[m].name, name) == 0)
            return m;
    return -1;
}

/* A row is `from -> to : letters`. */
static void row_read(WrittenAutomaton *automaton, const Edit *edit, Tokens row) {
    if (tokens_count(row) > 1 && token_is(row.first, "initial") &&
        row.first[1].kind != TOKEN_SYMBOL)
        automaton->initial = (Tokens){row.first + 1, row.end};
    if (tokens_count(row) < 5 || !token_is(row.first + 1, "->") || !token_is(row.first + 3, ":"))
        return;
    WrittenTransition transition = {state_intern(automaton, row.first[0].text), .row = row};
    transition.to = state_intern(automaton, row.first[2].text);
    WrittenTransition *last = NULL;
    for (const Token *token = row.first + 4; token < row.end; token++) {
        transition.map = token->kind == TOKEN_NAME ? map_find(edit->model->words, token->text) : -1;
        transition.letter = (Tokens){token, token + 1};
        if (transition.map >= 0) {
            ARRAY_PUSH(automaton->transitions, transition);
            last = &automaton->transitions.items[automaton->transitions.count - 1];
        } else if (last && !token_is(token, ",") && !token_is(token, "|")) {
            last->letter.end = token + 1;
        }
    }
}

void automaton_from_text(WrittenAutomaton *automaton, const Edit *edit) {
    *automaton = (WrittenAutomaton){AUTOMATON_WRITTEN,
                                    .block = outline_find(edit->outline, "automaton", NULL)};
    if (!automaton->block)
        return;
    Tokens row = {automaton->block->tokens.first};
    for (row.end = row.first; row.end < automaton->block->tokens.end; row.end++) {
        if (row.end->kind != TOKEN_NEWLINE &&
            tokens_find((Tokens){row.end, row.end + 1}, "{ } ;") != row.end)
            continue;
        row_read(automaton, edit, row);
        row.first = row.end + 1;
    }
}

static void free_automaton_make(WrittenAutomaton *automaton, const Graph *graph) {
    Text name = {0};
    for (int m = 0; m < graph->named_count; m++) {
        name.length = 0;
        text_printf(&name, "after_%s", graph->maps[m].name);
        state_intern(automaton, name.bytes);
        automaton->final[m] = true;
        for (int next = 0; next < graph->named_count; next++)
            ARRAY_PUSH(automaton->transitions, (WrittenTransition){m, next, next});
    }
    text_free(&name);
}

/* The graph's edges, turned round. Plain inclusions
 * into the picture make final states; any other, or a primitive, has no place in an automaton. */
static void graph_automaton_make(WrittenAutomaton *automaton, const Graph *graph, bool sets) {
    Text name = {0};
    for (int k = 0; k < graph->state_count; k++) {
        name.length = 0;
        if (sets)
            text_printf(&name, "%.24s", graph->states[k].name);
        else
            text_printf(&name, "s%d", k + 1);
        names_add_distinct(&automaton->states, &name, &automaton->arena);
        for (const Edge *edge = graph_edges(graph, k);
             edge < graph_edges(graph, k) + graph->states[k].edge_count; edge++) {
            bool named = edge->map != MAP_NONE && edge->map < graph->named_count;
            if (named)
                ARRAY_PUSH(automaton->transitions, (WrittenTransition){edge->source, k, edge->map});
            automaton->final[edge->source] |= edge->map == MAP_NONE && k == 0;
            if (sets || (!named && (k > 0 || edge->map != MAP_NONE)))
                automaton->origin = AUTOMATON_FIXED;
        }
    }
    automaton->final[0] = true;
    text_free(&name);
}

/* A deterministic automaton whose states are sets of another's. */
typedef struct {
    uint64_t sets[AUTOMATON_MAX_SHOWN];
    int count;
    int next[AUTOMATON_MAX_SHOWN][AUTOMATON_MAX_SHOWN]; /* by state and map; -1 for none */
} SubsetAutomaton;

/* It starts from all states at once: how a word begins makes no difference to the set. False if it
 * would be too large to show. */
static bool subsets_find(const WrittenAutomaton *automaton, int maps, SubsetAutomaton *subsets) {
    subsets->sets[0] = UINT64_MAX >> (64 - automaton->states.list.count);
    subsets->count = 1;
    for (int k = 0; k < subsets->count; k++) {
        uint64_t reached[AUTOMATON_MAX_SHOWN] = {0};
        for (const WrittenTransition *own = automaton->transitions.items;
             own < automaton->transitions.items + automaton->transitions.count; own++)
            reached[own->map] |= (subsets->sets[k] >> own->from & 1) << own->to;
        for (int m = 0; m < maps; m++) {
            int to = 0;
            while (to < subsets->count && subsets->sets[to] != reached[m])
                to++;
            if (reached[m] && to == AUTOMATON_MAX_SHOWN)
                return false;
            if (reached[m] && to == subsets->count)
                subsets->sets[subsets->count++] = reached[m];
            subsets->next[k][m] = reached[m] ? to : -1;
        }
    }
    return true;
}

/* The states that words of any length reach. */
static uint64_t lasting_find(const SubsetAutomaton *subsets, int maps) {
    uint64_t lasting = UINT64_MAX;
    for (uint64_t before = 0; lasting != before;) {
        before = lasting;
        lasting = 0;
        for (int i = 0; i < subsets->count * maps; i++)
            if ((before >> (i / maps) & 1) && subsets->next[i / maps][i % maps] >= 0)
                lasting |= UINT64_C(1) << subsets->next[i / maps][i % maps];
    }
    return lasting;
}

/* The graph is deterministic from a word's end, but people read from its start. */
static void automaton_determinize(WrittenAutomaton *automaton, int maps) {
    SubsetAutomaton *subsets = NEW(SubsetAutomaton, 1);
    WrittenAutomaton made = {AUTOMATON_DERIVED};
    uint64_t lasting = subsets_find(automaton, maps, subsets) ? lasting_find(subsets, maps) : 0;
    for (int k = 0; k < subsets->count; k++) {
        if (!(lasting >> k & 1))
            continue;
        char name[16];
        snprintf(name, sizeof name, "s%d", made.states.list.count + 1);
        int state = state_intern(&made, name);
        for (int old = 0; old < automaton->states.list.count; old++)
            made.final[state] |= automaton->final[old] && (subsets->sets[k] >> old & 1);
        for (int m = 0; m < maps; m++) {
            uint64_t to = subsets->next[k][m] < 0 ? 0 : UINT64_C(1) << subsets->next[k][m];
            if (to)
                ARRAY_PUSH(made.transitions,
                           (WrittenTransition){state, __builtin_popcountll(lasting & (to - 1)), m});
        }
    }
    free(subsets);
    if (lasting) {
        automaton_free(automaton);
        *automaton = made;
    }
}

void automaton_find(WrittenAutomaton *automaton, const Edit *edit) {
    const Graph *graph = edit->model->words;
    const TextOutline *outline = edit->outline;
    automaton_from_text(automaton, edit);
    bool sets = outline_find(outline, "set", NULL) || outline_find(outline, "show", NULL) ||
                outline_find(outline, "matrix", NULL);
    if (!graph || graph->named_count > AUTOMATON_MAX_SHOWN ||
        (automaton->block ? automaton->states.list.count : graph->state_count) >
            AUTOMATON_MAX_SHOWN) {
        automaton->origin = AUTOMATON_NONE;
    } else if (!automaton->block) {
        automaton->origin = AUTOMATON_DERIVED;
        bool restricted = sets || outline_find(outline, "language", NULL);
        if (restricted)
            graph_automaton_make(automaton, graph, sets);
        else
            free_automaton_make(automaton, graph);
        if (restricted && automaton->origin == AUTOMATON_DERIVED)
            automaton_determinize(automaton, graph->named_count);
    }
}

void automaton_free(WrittenAutomaton *automaton) {
    names_free(&automaton->states);
    ARRAY_FREE(automaton->transitions);
    arena_free(&automaton->arena);
}

const WrittenTransition *automaton_transition(const WrittenAutomaton *automaton, int from,
                                              int map) {
    for (int i = 0; i < automaton->transitions.count; i++)
        if (automaton->transitions.items[i].from == from &&
            automaton->transitions.items[i].map == map)
            return &automaton->transitions.items[i];
    return NULL;
}
