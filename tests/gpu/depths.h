/* Comparing depth channels and pictures. */
#pragma once

#include "gpu/render.h"
#include "support/sponge.h"

/* The depth channel of the bundled sponge, with more options. */
TestImage sponge_render(const SpongeCamera *camera, const char *options);
/* The same from the ray caster. */
TestImage sponge_reference(const SpongeCamera *camera, int rays);

/* The fraction of pixels whose depths differ by more than 5%, counting empty against filled. */
double depths_mismatch(const TestImage *a, const TestImage *b);

/* The mean difference of two pictures' colour channels over squares `block` wide, from 0 to 255. */
double pixels_difference(const TestImage *a, const TestImage *b, int block);
