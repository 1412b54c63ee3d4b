#include "base/digraph.h"

#include "base/memory.h"
#include "base/vector.h"

/* Tarjan's algorithm with an explicit stack. A vertex joins `finished` when the search leaves it,
 * and not when the search enters it, so that each component comes out in postorder. */
typedef struct {
    const Digraph *graph;
    StrongComponents found;
    int *preorder; /* counts from 1; 0 for a vertex that has not been visited */
    int *low_link, *next_edge, *path, *finished;
    int visited, depth, finished_count;
} TarjanSearch;

static void vertex_enter(TarjanSearch *search, int vertex) {
    search->preorder[vertex] = search->low_link[vertex] = ++search->visited;
    search->next_edge[vertex] = search->graph->first_edge[vertex];
    search->path[search->depth++] = vertex;
}

/* The root's component consists of the finished vertices that were entered no earlier than it. */
static void component_emit(TarjanSearch *search, int root) {
    StrongComponents *found = &search->found;
    int end = search->finished_count, start = end, next = found->first[found->count];
    while (start > 0 && search->preorder[search->finished[start - 1]] >= search->preorder[root])
        start--;
    for (int i = start; i < end; i++) {
        found->of_vertex[search->finished[i]] = found->count;
        found->vertices[next++] = search->finished[i];
    }
    found->first[++found->count] = next;
    search->finished_count = start;
}

static void search_from(TarjanSearch *search, int root) {
    vertex_enter(search, root);
    while (search->depth > 0) {
        int vertex = search->path[search->depth - 1];
        if (search->next_edge[vertex] == search->graph->end_edge[vertex]) {
            search->depth--;
            search->finished[search->finished_count++] = vertex;
            if (search->low_link[vertex] == search->preorder[vertex])
                component_emit(search, vertex);
            continue;
        }
        int head = search->graph->heads[search->next_edge[vertex]];
        if (!search->preorder[head]) {
            vertex_enter(search, head); /* the edge is examined again when the search returns */
            continue;
        }
        if (search->found.of_vertex[head] < 0)
            search->low_link[vertex] = int_min(search->low_link[vertex], search->low_link[head]);
        search->next_edge[vertex]++;
    }
}

StrongComponents strong_components_find(const Digraph *graph, int root_count) {
    int count = graph->vertex_count;
    int *scratch = NEW(int, 5 * count);
    TarjanSearch search = {.graph = graph,
                           .found = {0, NEW(int, count), NEW(int, count), NEW(int, count + 1)},
                           .preorder = scratch,
                           .low_link = scratch + count,
                           .next_edge = scratch + 2 * count,
                           .path = scratch + 3 * count,
                           .finished = scratch + 4 * count};
    for (int vertex = 0; vertex < count; vertex++)
        search.found.of_vertex[vertex] = -1;
    for (int root = 0; root < root_count; root++)
        if (!search.preorder[root])
            search_from(&search, root);
    free(scratch);
    return search.found;
}

void strong_components_free(StrongComponents *components) {
    free(components->of_vertex);
    free(components->vertices);
    free(components->first);
    *components = (StrongComponents){0};
}
