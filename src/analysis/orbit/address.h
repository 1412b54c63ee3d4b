/* Addresses: sequences of maps, outermost first, and the points that they name. */
#pragma once

#include "analysis/attractor.h"

typedef ARRAY(int) Letters; /* numbers of the graph's named maps */

/* Reads map names between spaces. With a `tail`, the last of them may stand in brackets, to repeat
 * for ever. Free the letters even on failure. */
bool address_parse(const Graph *graph, const char *text, Letters *head, Letters *tail,
                   Error *error);

/* Moves a set of states, a flag for each, along one map; with MAP_NONE it only adds the states that
 * they include. Returns whether any is left. */
bool states_step(const Graph *graph, bool *states, int map);

/* Whether the language allows `head`, and then `tail` for ever. */
bool address_allowed(const Graph *graph, const Letters *head, const Letters *tail);

/* The point whose address repeats the word. Fails if that does not contract. */
bool cycle_point(const Graph *graph, const Letters *word, Vec3 *point, Error *error);

/* The point of `head` and then `tail` for ever; with no tail, a point of that piece. `radius` says
 * how far any other point with the address may be. Fails if the tail does not contract. */
bool address_point(const Attractor *attractor, const Letters *head, const Letters *tail,
                   Vec3 *point, double *radius, Error *error);

/* The distance from a point to the image of a state's set, and the nearest point of that image. The
 * search stops once it is within `enough`, and gives up on what is farther than `cutoff`. */
double image_distance(const Attractor *attractor, int state, const Affine *map, Vec3 point,
                      double enough, double cutoff, Vec3 *nearest);

/* Visits, in order, each address of `length` maps whose piece comes within `tolerance` of the
 * point, until the visitor returns false. One that ends in a primitive is shorter. */
void addresses_visit(const Attractor *attractor, Vec3 point, double tolerance, int length,
                     bool (*visit)(void *context, const Letters *address), void *context);
