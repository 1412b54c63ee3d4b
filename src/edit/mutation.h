/* Random variations on a model's text, for a user to choose among. */
#pragma once

#include "edit/edit.h"
#include "render/scene.h"

typedef enum { MUTATE_MAPS, MUTATE_LANGUAGE, MUTATE_RULES, MUTATE_COLORS, MUTATE_COUNT } Mutation;

bool mutation_applies(const Edit *edit, Mutation mutation);

/* `strength` is from 0 to 1. The result need not be a model that can be drawn. */
void edit_mutate(Edit *edit, Mutation mutation, const Subject *subject, double strength,
                 uint64_t seed);

/* False for a scene that is a point or nearly, that does not contract, or whose walkers keep
 * diverging. */
bool scene_is_worth_offering(const Scene *scene);
