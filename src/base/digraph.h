/* Directed graphs as adjacency arrays, and their strongly connected components. */
#pragma once

/* The edges that leave vertex v are numbered from first_edge[v] up to, but not including,
 * end_edge[v]. Edge e leads to vertex heads[e]. The arrays are borrowed. */
typedef struct {
    int vertex_count, edge_count;
    const int *first_edge, *end_edge, *heads;
} Digraph;

/* Components are numbered in reverse topological order: no edge leads to a higher number. */
typedef struct {
    int count;
    int *of_vertex; /* the component of each vertex, or -1 if the search did not reach it */
    /* Component c consists of vertices[first[c]] up to vertices[first[c + 1]], in depth-first
     * postorder. So a vertex comes after the heads of its edges, as far as cycles allow. */
    int *vertices, *first;
} StrongComponents;

/* Finds the components that can be reached from the vertices 0 to root_count - 1. It takes linear
 * time and does not recurse. */
StrongComponents strong_components_find(const Digraph *graph, int root_count);
void strong_components_free(StrongComponents *components);
