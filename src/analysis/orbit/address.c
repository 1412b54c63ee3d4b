#include "analysis/orbit/address.h"

#include "base/heap.h"
#include "base/text.h"

#include <string.h>

enum { MAX_PIECES = 50000 };

static bool letter_add(const Graph *graph, const char *name, Letters *letters, Error *error) {
    Suggestion suggestion = {name};
    for (int m = 0; m < graph->named_count; m++) {
        if (strcmp(graph->maps[m].name, name) == 0) {
            ARRAY_PUSH(*letters, m);
            return true;
        }
        suggestion_offer(&suggestion, graph->maps[m].name);
    }
    return error_set(error, "the address names '%s', which is not a map of the model%s", name,
                     suggestion_hint(&suggestion));
}

/* Stops at a bracket or at the end. */
static bool letters_parse(const Graph *graph, const char **text, Letters *letters, Error *error) {
    bool valid = true;
    for (size_t length; valid && (length = strcspn(*text += strspn(*text, " \t\n,"), " \t\n,()"));
         *text += length) {
        Text name = {0};
        text_add(&name, *text, length);
        valid = letter_add(graph, name.bytes, letters, error);
        text_free(&name);
    }
    return valid;
}

bool address_parse(const Graph *graph, const char *text, Letters *head, Letters *tail,
                   Error *error) {
    if (!letters_parse(graph, &text, head, error))
        return false;
    if (!*text)
        return true;
    if (!tail)
        return error_set(error, "a camera's address is a list of maps, with no brackets");
    bool opened = *text++ == '(';
    if (opened && !letters_parse(graph, &text, tail, error))
        return false;
    return (tail->count && *text == ')' && !text[1 + strspn(text + 1, " ")]) ||
           error_set(error,
                     "an address may end with one group of maps that repeats, as in \"a b (c d)\"");
}

/* Adds the states that can be reached along inclusion edges. */
static void states_include(const Graph *graph, bool *states) {
    for (bool grew = true; grew;) {
        grew = false;
        for (int k = 0; k < graph->state_count; k++) {
            const Edge *edges = graph_edges(graph, k);
            for (int e = 0; e < graph->states[k].edge_count && states[k]; e++) {
                grew |= edges[e].map == MAP_NONE && !states[edges[e].source];
                states[edges[e].source] |= edges[e].map == MAP_NONE;
            }
        }
    }
}

bool states_step(const Graph *graph, bool *states, int map) {
    bool any = map == MAP_NONE;
    if (!any) {
        bool *next = NEW(bool, graph->state_count);
        for (int k = 0; k < graph->state_count; k++) {
            const Edge *edges = graph_edges(graph, k);
            for (int e = 0; e < graph->states[k].edge_count && states[k]; e++)
                if (edges[e].map == map)
                    any = next[edges[e].source] = true;
        }
        memcpy(states, next, (size_t)graph->state_count);
        free(next);
    }
    states_include(graph, states);
    return any;
}

/* The states after `head`, for free(); NULL if there are none. */
static bool *states_after(const Graph *graph, const Letters *head) {
    bool *states = NEW(bool, graph->state_count);
    bool any = states[0] = true;
    states_step(graph, states, MAP_NONE);
    for (int i = 0; i < head->count && any; i++)
        any = states_step(graph, states, head->items[i]);
    if (any)
        return states;
    free(states);
    return NULL;
}

/* A path that takes the tail more often than there are states has gone round a cycle. */
bool address_allowed(const Graph *graph, const Letters *head, const Letters *tail) {
    bool *states = states_after(graph, head), *before = NEW(bool, graph->state_count);
    bool allowed = states;
    for (int round = 0; round <= graph->state_count && allowed; round++) {
        memcpy(before, states, (size_t)graph->state_count);
        for (int i = 0; i < tail->count && allowed; i++)
            allowed = states_step(graph, states, tail->items[i]);
        if (memcmp(before, states, (size_t)graph->state_count) == 0)
            break;
    }
    free(states);
    free(before);
    return allowed;
}

static Affine letters_compose(const Graph *graph, const Letters *letters) {
    Affine map = affine_identity();
    for (int i = 0; i < letters->count; i++)
        map = affine_compose(&map, &graph->maps[letters->items[i]].transform);
    return map;
}

bool cycle_point(const Graph *graph, const Letters *word, Vec3 *point, Error *error) {
    Affine cycle = letters_compose(graph, word), power = cycle;
    for (int i = 0; i < 20 && affine_ratio(&power) >= 0.5; i++)
        power = affine_compose(&power, &power);
    return (affine_ratio(&power) < 0.5 && affine_fixed_point(&cycle, point)) ||
           error_set(error,
                     "the repeating part of the address does not contract, so it names no point");
}

bool address_point(const Attractor *attractor, const Letters *head, const Letters *tail,
                   Vec3 *point, double *radius, Error *error) {
    const Graph *graph = attractor->graph;
    if (!address_allowed(graph, head, tail))
        return error_set(error,
                         "the language does not allow this address (it runs outermost map first)");
    Affine outer = letters_compose(graph, head);
    *radius = 0;
    if (tail->count) {
        if (!cycle_point(graph, tail, point, error))
            return false;
    } else {
        bool *states = states_after(graph, head), first = true;
        for (int k = 0; k < graph->state_count && states; k++) {
            const Bound *bound = &attractor->bounds[k];
            *point = states[k] && first ? bound->point : *point;
            first &= !states[k];
            if (states[k])
                *radius = double_max(affine_ratio(&outer) *
                                         (vec_distance(*point, bound->center) + bound->radius),
                                     *radius);
        }
        free(states);
    }
    *point = affine_apply(&outer, *point);
    return true;
}

typedef struct {
    Affine map;
    int state;
    double gap; /* a lower bound on its distance from the point */
} NearPiece;

double image_distance(const Attractor *attractor, int state, const Affine *map, Vec3 point,
                      double enough, double cutoff, Vec3 *nearest) {
    const Graph *graph = attractor->graph;
    ARRAY(NearPiece) pieces = {0};
    Heap heap = {0};
    ARRAY_PUSH(pieces, (NearPiece){*map, state, 0});
    heap_push(&heap, 0, 0);
    double best = INFINITY;
    while (heap.count > 0 && best > enough && pieces.count < MAX_PIECES) {
        NearPiece piece = pieces.items[heap_pop(&heap).value];
        const Edge *edges = graph_edges(graph, piece.state);
        for (int e = 0; e < graph->states[piece.state].edge_count && piece.gap < best - enough / 2;
             e++) {
            const Bound *bound = &attractor->bounds[edges[e].source];
            Affine inner = affine_compose(&piece.map, graph_transform(graph, &edges[e]));
            Vec3 known = affine_apply(&inner, bound->point);
            if (vec_distance(known, point) < best) {
                best = vec_distance(known, point);
                *nearest = known;
            }
            Vec3 offset = vec_sub(affine_apply(&inner, bound->center), point);
            double gap = double_max(
                vec_length(offset) -
                    bound_extent(bound, affine_apply_transpose(&inner, vec_unit(offset))),
                0);
            if (gap >= double_min(best, cutoff))
                continue;
            /* Of pieces that may all hold the point, the smallest goes first. */
            heap_push(&heap, -gap - 0.1 * affine_ratio(&inner) * bound->radius, pieces.count);
            ARRAY_PUSH(pieces, (NearPiece){inner, edges[e].source, gap});
        }
    }
    ARRAY_FREE(pieces);
    ARRAY_FREE(heap);
    return best;
}

typedef struct {
    const Attractor *attractor;
    Vec3 point;
    double tolerance;
    int length;
    bool (*visit)(void *context, const Letters *address);
    void *context;
    Letters address;
} AddressSearch;

/* Keeps the states whose images come near the point. */
static bool states_filter(const AddressSearch *search, bool *states, const Affine *map) {
    bool any = false;
    for (int k = 0; k < search->attractor->graph->state_count; k++) {
        Vec3 nearest;
        states[k] =
            states[k] && image_distance(search->attractor, k, map, search->point, search->tolerance,
                                        search->tolerance, &nearest) <= search->tolerance;
        any |= states[k];
    }
    return any;
}

static bool search_descend(AddressSearch *search, bool *states, const Affine *map) {
    const Graph *graph = search->attractor->graph;
    if (!states_filter(search, states, map))
        return true;
    bool ends = search->address.count == search->length, proceed = true;
    for (int k = 0; k < graph->state_count; k++)
        ends |= states[k] && graph->states[k].primitive;
    if (ends)
        proceed = search->visit(search->context, &search->address);
    bool *next = NEW(bool, graph->state_count);
    for (int m = 0; m < graph->named_count && proceed && search->address.count < search->length;
         m++) {
        memcpy(next, states, (size_t)graph->state_count);
        if (!states_step(graph, next, m))
            continue;
        Affine inner = affine_compose(map, &graph->maps[m].transform);
        ARRAY_PUSH(search->address, m);
        proceed = search_descend(search, next, &inner);
        search->address.count--;
    }
    free(next);
    return proceed;
}

void addresses_visit(const Attractor *attractor, Vec3 point, double tolerance, int length,
                     bool (*visit)(void *context, const Letters *address), void *context) {
    AddressSearch search = {attractor, point, tolerance, length, visit, context};
    bool *states = states_after(attractor->graph, &search.address);
    Affine whole = affine_identity();
    if (states)
        search_descend(&search, states, &whole);
    free(states);
    ARRAY_FREE(search.address);
}
