/* What context.c needs of each system. */
#pragma once

#include "platform/context.h"

/* The newest context that the driver offers on the display of `like`, or NULL. It shares the
 * objects of `shared`, unless that is NULL. */
void *context_create(const GlContext *like, void *shared);
