#include "formats/dot.h"

#include "analysis/components.h"
#include "formats/formats.h"
#include "kinds/kinds.h"
#include "kinds/lsystem/model.h"
#include "model/automata/translate.h"
#include "model/reading/statements.h"

enum { LABEL_COLUMNS = 24 };

/* A machine that reads words forwards. Its nodes' acceptance holds these bits. */
enum { FINAL = 1, INITIAL = 2 };

/* Graphviz reads backslash sequences and HTML entities inside quotes. */
static void escaped_add(Text *out, const char *text) {
    for (; *text; text++) {
        if (*text == '&')
            text_printf(out, "&amp;");
        else if ((unsigned char)*text < ' ')
            text_printf(out, " ");
        else
            text_printf(out, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
    }
}

static void automaton_copy(Machine *diagram, const Automaton *automaton) {
    ARRAY_RESERVE(diagram->nodes, automaton->states.list.count);
    for (int i = 0; i < automaton->states.list.count; i++)
        ARRAY_PUSH(diagram->nodes, (MachineNode){.name = automaton->states.list.items[i]});
    for (int i = 0; i < automaton->initials.count; i++)
        diagram->nodes.items[automaton->initials.items[i]].accepting |= INITIAL;
    for (int i = 0; i < automaton->finals.count; i++)
        diagram->nodes.items[automaton->finals.items[i]].accepting |= FINAL;
    for (int i = 0; i < automaton->transitions.count; i++) {
        const Transition *move = &automaton->transitions.items[i];
        ARRAY_PUSH(diagram->arcs, (Arc){move->from, move->to, move->letter.index,
                                        move->has_probability ? move->probability : 0});
    }
}

/* The result's node 0 leads to what were the accepting nodes. */
static void machine_reverse(Machine *reversed, const Machine *machine) {
    machine_add_node(reversed);
    for (int n = 0; n < machine->nodes.count; n++) {
        ARRAY_PUSH(reversed->nodes, (MachineNode){.accepting = n == 0});
        if (machine->nodes.items[n].accepting)
            machine_add_arc(reversed, 0, LETTER_EMPTY, 1 + n);
    }
    for (int i = 0; i < machine->arcs.count; i++) {
        const Arc *arc = &machine->arcs.items[i];
        machine_add_arc(reversed, 1 + arc->to, arc->letter, 1 + arc->from);
    }
}

/* A language that is small when read backwards may be huge when read forwards. */
static bool language_draw(Machine *diagram, const Draft *draft, Arena *arena, Error *error) {
    Alphabet alphabet;
    Machine backwards = {0};
    Budget budget = {.arena = arena, .error = error};
    bool drawn = alphabet_make(&alphabet, draft, error) &&
                 translate_pattern(&backwards, draft->language, &alphabet, &budget) &&
                 machine_reduce(&backwards, &budget);
    if (drawn) {
        machine_reverse(diagram, &backwards);
        if (!machine_reduce(diagram, &budget)) {
            machine_free(diagram);
            machine_reverse(diagram, &backwards);
        }
        diagram->nodes.items[0].accepting |= INITIAL;
    }
    machine_free(&backwards);
    alphabet_free(&alphabet);
    return drawn;
}

static void graph_draw(Machine *diagram, const Graph *graph, Arena *arena) {
    Components components = components_find(graph, arena);
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        bool closed = components.items[components.of_state[k]].closed;
        ARRAY_PUSH(diagram->nodes,
                   (MachineNode){state->name, (closed ? INITIAL : 0) | (k ? 0 : FINAL)});
        for (int e = 0; !state->primitive && e < state->edge_count; e++) {
            const Edge *edge = &graph_edges(graph, k)[e];
            machine_add_arc(diagram, edge->source, edge->map == MAP_NONE ? LETTER_EMPTY : edge->map,
                            k);
        }
    }
}

/* The graph does not keep where words begin, so the model's statements are read again. A Fractint
 * file has none. */
static bool draft_recover(Draft *draft, const Model *model, Arena *arena) {
    Model copy = {.source = model->statements};
    ModelRequest request = {NULL, model->parameters, model->parameter_count, true};
    Error ignored;
    bool read = model->statements.text &&
                statements_read(model_kinds, &copy, &request, draft, arena, &ignored);
    model_free(&copy);
    return read;
}

static int arc_compare(const void *first, const void *second) {
    const Arc *a = first, *b = second;
    return a->from != b->from ? a->from - b->from
           : a->to != b->to   ? a->to - b->to
                              : a->letter - b->letter;
}

static void arcs_write(Text *out, Machine *diagram, const Graph *graph) {
    Arc *arcs = diagram->arcs.items;
    if (!arcs)
        return;
    qsort(arcs, (size_t)diagram->arcs.count, sizeof(Arc), arc_compare);
    for (int i = 0, end = 0; i < diagram->arcs.count; i = end) {
        text_printf(out, "  n%d -> n%d [label=\"", arcs[i].from, arcs[i].to);
        size_t line = out->length;
        for (; end < diagram->arcs.count && arcs[end].from == arcs[i].from &&
               arcs[end].to == arcs[i].to;
             end++) {
            bool full = out->length - line >= LABEL_COLUMNS;
            text_printf(out, "%s", end == i ? "" : full ? ",\\n" : ", ");
            line = full ? out->length : line;
            escaped_add(out, arcs[end].letter == LETTER_EMPTY ? "ε"
                                                              : graph->maps[arcs[end].letter].name);
            if (arcs[end].probability > 0)
                text_printf(out, " %g", arcs[end].probability);
        }
        text_printf(out, "\"];\n");
    }
}

static void diagram_write(Text *out, Machine *diagram, const Model *model) {
    text_printf(out, "digraph automaton {\n  label=\"");
    escaped_add(out, model->title);
    text_printf(out, "\";\n  rankdir=LR;\n  node [shape=circle];\n");
    for (int n = 0; n < diagram->nodes.count; n++) {
        const MachineNode *node = &diagram->nodes.items[n];
        text_printf(out, "  n%d [label=\"", n);
        if (node->name)
            escaped_add(out, node->name);
        else
            text_printf(out, "s%d", n);
        text_printf(out, "\"%s];\n", node->accepting & FINAL ? ", shape=doublecircle" : "");
        if (node->accepting & INITIAL)
            text_printf(out, "  start%d [shape=none, label=\"\", width=0];\n  start%d -> n%d;\n", n,
                        n, n);
    }
    arcs_write(out, diagram, model->words);
    text_printf(out, "}\n");
}

bool dot_write(const Model *model, Text *out, Error *error) {
    if (!model->words)
        return error_set(error, "only an IFS has an automaton%s",
                         model_lsystem(model) ? "; convert this L-system --to lrifs first" : "");
    Arena arena = {0};
    Draft draft = {.source = &model->statements, .space = 2};
    Machine diagram = {0};
    Form form = draft_recover(&draft, model, &arena) ? draft.form : FORM_PLAIN;
    bool drawn = true;
    if (form == FORM_AUTOMATON)
        automaton_copy(&diagram, &draft.automaton);
    else if (form == FORM_LANGUAGE)
        drawn = language_draw(&diagram, &draft, &arena, error);
    else
        graph_draw(&diagram, model->words, &arena);
    if (drawn)
        diagram_write(out, &diagram, model);
    machine_free(&diagram);
    draft_free(&draft);
    arena_free(&arena);
    return drawn;
}
