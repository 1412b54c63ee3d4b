#include "model/automata/compile.h"

#include "model/automata/graph_build.h"
#include "model/automata/material_marks.h"
#include "model/automata/translate.h"

typedef struct {
    const Draft *draft;
    Alphabet alphabet;
    Machine machine;
    Budget budget;
    PrefixProperty prefix;
    Error *error; /* a message without a place is later put at the draft's form */
} Compiler;

static const char *zero_hint(const Compiler *compiler) {
    return compiler->alphabet.has_zero ? " once the maps of weight 0 are left out" : "";
}

static void infinite_paths_keep(Machine *machine) {
    bool *infinite = machine_find_infinite(machine, false);
    machine_keep(machine, infinite);
    free(infinite);
}

/* A set has points if its equation leads to a primitive, or back to a set through some map. A loop
 * of a star does not count: B a* is empty if B is. Weights of 0 may switch off some of the sets. */
static bool sets_compile(Compiler *compiler) {
    const Draft *draft = compiler->draft;
    Machine *machine = &compiler->machine;
    if (!translate_sets(machine, &compiler->alphabet, &compiler->budget))
        return false;
    bool *filled = machine_find_infinite(machine, true);
    int empty = 0;
    while (empty < draft->sets.count && filled[1 + empty])
        empty++;
    for (int i = 0; i < compiler->alphabet.primitives.count; i++)
        machine->nodes.items[1 + draft->sets.count + i].name = NULL;
    machine_keep(machine, filled);
    free(filled);
    bool blank = !machine->nodes.count;
    if (empty < draft->sets.count && (!compiler->alphabet.has_zero || (blank && !draft->show)))
        return source_error(draft->source, draft->sets.items[empty].offset, compiler->error,
                            "the set '%s' is empty%s: no term leads to a primitive, or through a "
                            "map to a set that has points",
                            draft->set_names.list.items[empty], zero_hint(compiler));
    if (blank)
        return error_set(compiler->error, "the set to show is empty%s", zero_hint(compiler));
    machine_mark_states(machine, &compiler->alphabet);
    if (!machine_determinize(machine, &compiler->budget))
        return false;
    machine_minimize(machine);
    machine_mark_maps(machine, &compiler->alphabet);
    return true;
}

/* Whether a trimmed automaton has one initial state, with a cycle through it. */
static bool initial_state_recurs(const Machine *machine) {
    bool *marks = NEW(bool, machine->nodes.count), recurs = false;
    int initial = 0, count = 0;
    for (int n = 0; n < machine->nodes.count; n++) {
        if (machine->nodes.items[n].accepting) {
            initial = n;
            count++;
        }
    }
    marks[initial] = true;
    machine_mark_reachable(machine, FORWARD, marks);
    for (int i = 0; i < machine->arcs.count; i++)
        recurs |= machine->arcs.items[i].to == initial && marks[machine->arcs.items[i].from];
    free(marks);
    return count == 1 && recurs;
}

/* With `start` the answer is only for information, and stays unasked if it is too hard. */
static bool prefix_decide(Compiler *compiler) {
    Budget budget = compiler->budget;
    bool holds = false, decided = true;
    if (compiler->draft->form != FORM_AUTOMATON) {
        decided = machine_test_prefix(&compiler->machine, &budget, &holds);
    } else if (initial_state_recurs(&compiler->machine)) {
        holds = true;
    } else {
        Machine reduced = {0};
        machine_append(&reduced, &compiler->machine);
        decided =
            machine_reduce(&reduced, &budget) && machine_test_prefix(&reduced, &budget, &holds);
        machine_free(&reduced);
    }
    if (decided)
        compiler->prefix = holds ? PREFIX_HOLDS : PREFIX_FAILS;
    if (holds || compiler->draft->has_start)
        return true;
    return decided && error_set(compiler->error,
                                "the language lacks the prefix property (no word can be put before "
                                "all of its words without leaving it), so it has no start point of "
                                "its own: give one with 'start X, Y'");
}

/* The picture is the closure of the start point's images. The limits are the endless paths; the
 * images themselves are added where a word ends. Under the prefix property they are limits too,
 * since the fixed point of v has the address v v v ... */
static void acceptance_replace(Compiler *compiler) {
    Machine *machine = &compiler->machine;
    const Alphabet *alphabet = &compiler->alphabet;
    int count = machine->nodes.count;
    if (compiler->draft->has_start) {
        int letter = alphabet->pieces.items[alphabet->first_piece[compiler->draft->start]];
        int sink = machine_add_node(machine);
        for (int n = 0; n <= count; n++)
            if (n == sink || machine->nodes.items[n].accepting)
                machine_add_arc(machine, n, letter, sink);
    }
    for (int n = 0; n < count; n++)
        machine->nodes.items[n].accepting = 0;
    infinite_paths_keep(machine);
}

/* Arcs run against the chain, so the probabilities that add up to 1 are those into a node. */
static void chain_normalize(Machine *machine) {
    double *sums = NEW(double, machine->nodes.count);
    for (int i = 0; i < machine->arcs.count; i++)
        sums[machine->arcs.items[i].to] += machine->arcs.items[i].probability;
    for (int i = 0; i < machine->arcs.count; i++)
        if (machine->arcs.items[i].probability > 0)
            machine->arcs.items[i].probability /= sums[machine->arcs.items[i].to];
    free(sums);
}

/* A chain with one final state needs no root beside it. */
static void chain_drop_root(Machine *machine) {
    int final = 0, count = 0;
    for (int i = 0; i < machine->arcs.count; i++) {
        if (machine->arcs.items[i].from == 0) {
            final = machine->arcs.items[i].to;
            count++;
        }
    }
    if (count != 1)
        return;
    machine->nodes.items[0] = machine->nodes.items[final];
    bool *kept = NEW(bool, machine->nodes.count);
    for (int n = 0; n < machine->nodes.count; n++)
        kept[n] = n != final;
    for (int i = 0; i < machine->arcs.count; i++) {
        Arc *arc = &machine->arcs.items[i];
        if (arc->from != 0) {
            arc->from = arc->from == final ? 0 : arc->from;
            arc->to = arc->to == final ? 0 : arc->to;
        }
    }
    machine_keep(machine, kept);
    free(kept);
}

static bool words_compile(Compiler *compiler) {
    const Draft *draft = compiler->draft;
    Machine *machine = &compiler->machine;
    Pattern any = {PATTERN_ANY}, all = {PATTERN_REPEAT, .parts = &any, .most = REPEAT_UNBOUNDED};
    if (draft->form == FORM_AUTOMATON)
        translate_automaton(machine, &compiler->alphabet);
    else if (!translate_pattern(machine, draft->language ? draft->language : &all,
                                &compiler->alphabet, &compiler->budget))
        return false;
    machine_trim(machine);
    if (!machine->nodes.count)
        return error_set(compiler->error, "the language is empty%s", zero_hint(compiler));
    bool reads = false;
    for (int i = 0; i < machine->arcs.count; i++)
        reads |= machine->arcs.items[i].letter != LETTER_EMPTY;
    if (!reads && !draft->has_start && draft->form == FORM_PLAIN)
        return error_set(compiler->error, "the language is empty: every map has weight 0");
    if (!reads && !draft->has_start)
        return error_set(compiler->error, "the language is empty%s, but for the empty word",
                         zero_hint(compiler));
    if (draft->form != FORM_AUTOMATON && !machine_reduce(machine, &compiler->budget))
        return false;
    if (!prefix_decide(compiler))
        return false;
    acceptance_replace(compiler);
    if (draft->automaton.markov) {
        chain_normalize(machine);
        machine_mark_states(machine, &compiler->alphabet);
        chain_drop_root(machine);
    } else {
        machine_mark_states(machine, &compiler->alphabet);
        if (draft->form == FORM_AUTOMATON && !machine_determinize(machine, &compiler->budget))
            return false;
        machine_minimize(machine);
    }
    machine_mark_maps(machine, &compiler->alphabet);
    return true;
}

bool draft_compile(const Draft *draft, Arena *arena, Graph *graph, PrefixProperty *prefix,
                   Error *error) {
    Arena names = {0};
    Compiler compiler = {
        .draft = draft, .budget = {.arena = &names, .error = error}, .error = error};
    bool compiled =
        alphabet_make(&compiler.alphabet, draft, error) &&
        (draft->form == FORM_SETS ? sets_compile(&compiler) : words_compile(&compiler)) &&
        graph_build(graph, arena, &compiler.machine, &compiler.alphabet, error);
    if (!compiled && !error->placed) {
        Error cause = *error;
        source_format_error(draft->source, draft->show ? draft->show->offset : draft->form_offset,
                            error, "%s", cause.message);
    }
    *prefix = compiler.prefix;
    alphabet_free(&compiler.alphabet);
    machine_free(&compiler.machine);
    arena_free(&names);
    return compiled;
}
