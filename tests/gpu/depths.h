/* Comparing depth channels and pictures. */
#pragma once

#include "gpu/canvas.h"
#include "support/sponge.h"

/* The depth channel of the bundled sponge, with more options. */
Canvas sponge_render(const SpongeCamera *camera, const char *options);
/* The same from the ray caster. */
Canvas sponge_reference(const SpongeCamera *camera, int rays);

/* The fraction of pixels whose depths differ by more than 5%, counting empty against filled. */
double depths_mismatch(const Canvas *a, const Canvas *b);

/* The mean difference of two pictures' colour channels over squares `block` wide, from 0 to 255. */
double pixels_difference(const Canvas *a, const Canvas *b, int block);
