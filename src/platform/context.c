#include "platform/context.h"

void context_close(GlContext *context) {
    context_release(context);
    context_destroy(context);
}

bool context_bind(void *context, bool current) {
    Error unused;
    if (!current)
        context_release(context);
    return !current || context_make_current(context, &unused);
}
