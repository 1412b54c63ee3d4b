#include "support/warnings.h"

#include "base/log.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void warning_keep(void *warnings, const LogMessage *message) {
    text_printf(warnings, "%.*s\n", (int)strcspn(message->text, "\n"), message->text);
}

Model model_with_warnings(const char *text, Text *warnings) {
    Logger logger = {warning_keep, warnings};
    const Logger *before = log_redirect(&logger);
    Model model = model_from(text, &(ModelRequest){0});
    log_redirect(before);
    return model;
}

void assert_warned(const char *text, const char *expected) {
    Text warnings = {0};
    Model model = model_with_warnings(text, &warnings);
    if (expected ? !strstr(text_string(&warnings), expected) : warnings.length > 0)
        fail_msg("%s\nwarns:\n%sand not: %s", text, text_string(&warnings),
                 expected ? expected : "nothing");
    model_free(&model);
    text_free(&warnings);
}
