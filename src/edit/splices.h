/* Changes to a text, each of which replaces a span. They are gathered against the text as it
 * stands, and then made together. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

typedef struct {
    TextSpan span;
    Text replacement;
} Splice;

/* Zero is none. */
typedef ARRAY(Splice) Splices;

void splices_replace(Splices *splices, TextSpan span, const char *format, ...) PRINTF_LIKE(3);
#define splices_insert(splices, offset, ...)                                                       \
    splices_replace(splices, (TextSpan){offset, offset}, __VA_ARGS__)

static inline void splices_remove(Splices *splices, TextSpan span) {
    splices_replace(splices, span, "%s", "");
}

/* Returns the changed text, and frees the splices. Those at one offset keep their order, and one
 * that overlaps an earlier one is dropped. */
Text splices_apply(Splices *splices, const char *text);
void splices_free(Splices *splices);
