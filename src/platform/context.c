#include "platform/context_system.h"

bool context_open_shared(GlContext *context, const GlContext *first) {
    *context = *first;
    context->context = context_create(first, first->context);
    return context->context;
}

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
