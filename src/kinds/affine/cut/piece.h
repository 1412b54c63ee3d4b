/* A piece is the image of a state's set under the composed maps of an address. */
#pragma once

#include "analysis/attractor.h"
#include "render/view.h"

/* An address, from its innermost edge back to the root. */
typedef struct Address {
    const struct Address *parent;
    int edge;   /* -1 at the root */
    int length; /* the number of maps, not counting inclusions */
} Address;

typedef struct {
    Affine map;   /* from coordinates about the state's center, so `shift` is the piece's center */
    double scale; /* the map's mean scaling, as the measure counts it */
    double log_weight; /* the sum of the edges' log weights; see measure.h */
    Address address;
    int state, material;
} Piece;

typedef ARRAY(Piece) Pieces;

/* `address` is a copy of the parent's address that outlives the child. */
static inline Piece piece_child(const Attractor *attractor, const Piece *parent,
                                const Address *address, int edge) {
    const EdgeMeasure *measure = &attractor->measure.edges[edge];
    return (Piece){
        affine_compose(&parent->map, &attractor->centered[edge]),
        parent->scale * measure->ratio,
        parent->log_weight + measure->log_weight,
        {address, edge, parent->address.length + (attractor->graph->edges[edge].map != MAP_NONE)},
        attractor->graph->edges[edge].source,
        attractor->graph->edges[edge].material ? attractor->graph->edges[edge].material
                                               : parent->material};
}

static inline const Address *piece_copy_address(const Piece *piece, Arena *arena) {
    return arena_copy(arena, &piece->address, 1, sizeof piece->address);
}

/* How far the piece reaches from its center, measured by a dot product with `direction`. */
static inline double piece_extent(const Attractor *attractor, const Piece *piece, Vec3 direction) {
    return bound_extent(&attractor->bounds[piece->state],
                        affine_apply_transpose(&piece->map, direction));
}

/* The radius of a ball about its center that holds it. */
double piece_radius(const Attractor *attractor, const Piece *piece);

/* False if it cannot touch the view's window. */
bool piece_project(const Attractor *attractor, const Piece *piece, const View *view,
                   Footprint *footprint);

/* Keeps at most `keep` of the pieces, chosen in proportion to their mass, and reweights them so
 * that the expected measure is unchanged. Moves them to the front, and returns their number. */
int pieces_resample(const Attractor *attractor, Piece *pieces, int count, int keep, Random *random);

typedef struct {
    Piece piece;
    double share; /* of the mass that was split */
} WeightedPiece;

typedef ARRAY(WeightedPiece) WeightedPieces;

/* Repeatedly splits the heaviest piece, until there are about `count` pieces. */
WeightedPieces piece_split_by_mass(const Attractor *attractor, const Piece *whole, int count,
                                   Arena *addresses);
