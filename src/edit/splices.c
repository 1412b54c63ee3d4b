#include "edit/splices.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void splices_replace(Splices *splices, TextSpan span, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    Splice splice = {span, {NEW(char, length + 1), length, length + 1}};
    vsnprintf(splice.replacement.bytes, length + 1, format, again);
    va_end(again);
    va_end(arguments);
    ARRAY_PUSH(*splices, splice);
    int place = splices->count - 1;
    for (; place > 0 && splices->items[place - 1].span.start > span.start; place--)
        splices->items[place] = splices->items[place - 1];
    splices->items[place] = splice;
}

Text splices_apply(Splices *splices, const char *text) {
    Text changed = {0};
    size_t at = 0;
    for (int i = 0; i < splices->count; i++) {
        const Splice *splice = &splices->items[i];
        if (splice->span.start < at && span_length(splice->span))
            continue;
        text_add(&changed, text + at, splice->span.start > at ? splice->span.start - at : 0);
        text_add(&changed, splice->replacement.bytes, splice->replacement.length);
        at = splice->span.end > at ? splice->span.end : at;
    }
    text_add(&changed, text + at, strlen(text + at));
    splices_free(splices);
    return changed;
}

void splices_free(Splices *splices) {
    for (int i = 0; i < splices->count; i++)
        text_free(&splices->items[i].replacement);
    ARRAY_FREE(*splices);
}
