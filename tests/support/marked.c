#include "support/marked.h"

#include "formats/formats.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

void assert_refused_at(const char *marked, const char *expected) {
    size_t mark = strcspn(marked, "@");
    assert_int_equal(marked[mark], '@');
    int line = 1, column = 1;
    for (size_t i = 0; i < mark; i++) {
        line += marked[i] == '\n';
        column = marked[i] == '\n' ? 1 : column + 1;
    }
    Text text = {0}, message = {0};
    text_printf(&text, "%.*s%s", (int)mark, marked, marked + mark + 1);
    text_printf(&message, "m:%d:%d: %s", line, column, expected);
    assert_refused(text.bytes, NULL, message.bytes);
    text_free(&text);
    text_free(&message);
}

Text text_repeating(const char *head, const char *item, int count, const char *tail) {
    Text text = {0};
    text_printf(&text, "%s", head);
    for (int i = 1; i <= count; i++) {
        for (const char *at = item; *at; at++) {
            if (*at == '$' || *at == '`')
                text_printf(&text, "%d", i - (*at == '`'));
            else
                text_add(&text, at, 1);
        }
    }
    text_printf(&text, "%s", tail);
    return text;
}

void assert_limit(const Limit *limit) {
    Text within = text_repeating(limit->head, limit->item, limit->most, limit->tail);
    Text past = text_repeating(limit->head, limit->item, limit->most + 1, limit->tail);
    Model model = model_from(within.bytes, NULL);
    model_free(&model);
    Error error = {0};
    if (model_parse(&model, "m", past.bytes, past.length, &(ModelRequest){.quiet = true}, &error))
        fail_msg("accepted, in place of \"%s\"", limit->message);
    if (!error.placed || !strstr(error.message, limit->message))
        fail_msg("\"%s\" lacks a place, or \"%s\"", error.message, limit->message);
    text_free(&within);
    text_free(&past);
}
